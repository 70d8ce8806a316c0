/* What the MPI test programs share. */
#ifndef RANKS_H
#define RANKS_H

#include "fixtures.h"

#define WORLD MPI_COMM_WORLD

#if defined(MPI_ABI_VERSION)
#define fortran_handle MPI_Comm_toint
#else
#define fortran_handle MPI_Comm_c2f
#endif

static int rank, ranks;

static inline void start_mpi(int thread_level) {
    int provided;
    MPI_Init_thread(NULL, NULL, thread_level, &provided);
    CHECK(provided >= thread_level);
    MPI_Comm_rank(WORLD, &rank);
    MPI_Comm_size(WORLD, &ranks);
}

#define MAIN_OF(...)                                                \
    int main(int argc, char **argv) {                               \
        const scenario scenarios[] = {__VA_ARGS__};                 \
        start_mpi(MPI_THREAD_FUNNELED);                             \
        run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]); \
        return MPI_Finalize();                                      \
    }

/* Collective. */
static inline int is_same_everywhere(uint64_t value) {
    uint64_t own[] = {value, ~value}, common[2];
    MPI_Allreduce(own, common, 2, MPI_UINT64_T, MPI_BAND, WORLD);
    return common[0] == ~common[1];
}

static inline int is_same_error_everywhere(void) {
    return is_same_everywhere(hash_of(1, boxpack_last_error(), strlen(boxpack_last_error())));
}

/* Collective. Only the first rank of `comm` passes the problem and the options. */
static inline boxpack_result *solved(MPI_Comm comm, const boxpack_problem *problem, const boxpack_options *options) {
    boxpack_result *result;
    int place;
    MPI_Comm_rank(comm, &place);
    OK(boxpack_solve(comm, place == 0 ? problem : NULL, place == 0 ? options : NULL, &result));
    return result;
}

static inline uint64_t minimized(MPI_Comm comm, const boxpack_options *options) {
    boxpack_multistart_report report = fresh_report();
    double x[N];
    OK(boxpack_multistart(comm, N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
    return minimum_digest(x, report);
}

/* Collective: whatever went wrong before, the communicator still serves. */
static inline void check_next_solve(void) {
    boxpack_problem *problem = table1(1, 1);
    boxpack_options *options = options_for(PAPER, 8, 1);
    CHECK(digest(problem, solved(WORLD, problem, options)) == local_digest(problem, options));
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

#define FAILS_EVERYWHERE(call, kind, words) \
    (FAILS(call, kind, words), CHECK(is_same_error_everywhere()), check_next_solve())

#endif
