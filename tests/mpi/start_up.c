/* Hosts that start MPI, or make their communicator, in a way of their own. */
#include "ranks.h"

static void check_solve(MPI_Comm comm, int threads) {
    boxpack_problem *problem = table1(1, 1);
    boxpack_options *options = options_for(PAPER, 8, threads);
    CHECK(digest(problem, solved(comm, problem, options)) == local_digest(problem, options));
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

static void session(void) {
    boxpack_result *result;
#if MPI_VERSION >= 4 || OMPI_MAJOR_VERSION >= 5
    MPI_Session own;
    MPI_Group group;
    MPI_Comm comm;
    MPI_Session_init(MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &own);
    MPI_Group_from_session_pset(own, "mpi://WORLD", &group);
    MPI_Comm_create_from_group(group, "test", MPI_INFO_NULL, MPI_ERRORS_ARE_FATAL, &comm);
    check_solve(comm, 2);
    FAILS(boxpack_solve_f(fortran_handle(comm), NULL, NULL, &result), ARGUMENT, "problem");
    MPI_Comm_free(&comm);
    MPI_Group_free(&group);
    MPI_Session_finalize(&own);
#else
    FAILS(boxpack_solve(WORLD, NULL, NULL, &result), MPI, "not initialised");
    start_mpi(MPI_THREAD_SINGLE);
    MPI_Finalize();
#endif
}

static int assertions_seen = -1;

/* Every call begins with this operation on its duplicate. */
int MPI_Iallreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm,
                   MPI_Request *request) {
    MPI_Info hints;
    char value[16] = "";
    int is_set;
    MPI_Comm_get_info(comm, &hints);
    MPI_Info_get(hints, "mpi_assert_allow_overtaking", sizeof value - 1, value, &is_set);
    assertions_seen = assertions_seen > 0 || strcmp(value, "true") == 0;
    MPI_Info_free(&hints);
    return PMPI_Iallreduce(from, to, count, type, op, comm, request);
}

static void overtaking(void) {
    MPI_Info hints;
    MPI_Comm comm;
    start_mpi(MPI_THREAD_FUNNELED);
    MPI_Info_create(&hints);
    MPI_Info_set(hints, "mpi_assert_allow_overtaking", "true");
    MPI_Comm_dup_with_info(WORLD, hints, &comm);
    check_solve(comm, 1);
    CHECK(assertions_seen == 0);
    MPI_Comm_free(&comm);
    MPI_Info_free(&hints);
    MPI_Finalize();
}

static void with_threads(int level) {
    start_mpi(level);
    check_solve(WORLD, 2);
    MPI_Finalize();
}

static void single(void) { with_threads(MPI_THREAD_SINGLE); }

static void funneled(void) { with_threads(MPI_THREAD_FUNNELED); }

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(session), SCENARIO(overtaking), SCENARIO(single), SCENARIO(funneled)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
