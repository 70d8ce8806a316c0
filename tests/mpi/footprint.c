/* What a solve takes from its host, seen through the profiling interface of MPI and through valgrind. */
#include "ranks.h"

#include <dlfcn.h>
#include <pthread.h>
#include <valgrind/memcheck.h>

static int is_watching, copies_made, live_copies, live_requests, threads_started;
static pthread_t caller;
static MPI_Comm given;

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
    __typeof__(pthread_create) *create = (__typeof__(create))dlsym(RTLD_NEXT, "pthread_create");
    threads_started += is_watching;
    return create(thread, attributes, run, argument);
}

static void check_thread(void) { CHECK(pthread_equal(pthread_self(), caller)); }

static void note_request(MPI_Comm comm) {
    check_thread();
    CHECK(comm != WORLD && comm != given);
    live_requests++;
}

int MPI_Comm_idup(MPI_Comm comm, MPI_Comm *copy, MPI_Request *request) {
    CHECK(comm == given);
    copies_made++, live_copies++, live_requests++;
    return PMPI_Comm_idup(comm, copy, request);
}

int MPI_Comm_free(MPI_Comm *comm) {
    live_copies--;
    return PMPI_Comm_free(comm);
}

int MPI_Isend(const void *bytes, int count, MPI_Datatype type, int to, int tag, MPI_Comm comm, MPI_Request *request) {
    note_request(comm);
    return PMPI_Isend(bytes, count, type, to, tag, comm, request);
}

int MPI_Irecv(void *bytes, int count, MPI_Datatype type, int from, int tag, MPI_Comm comm, MPI_Request *request) {
    note_request(comm);
    return PMPI_Irecv(bytes, count, type, from, tag, comm, request);
}

int MPI_Ibcast(void *bytes, int count, MPI_Datatype type, int root, MPI_Comm comm, MPI_Request *request) {
    note_request(comm);
    return PMPI_Ibcast(bytes, count, type, root, comm, request);
}

int MPI_Iallreduce(const void *from, void *to, int count, MPI_Datatype type, MPI_Op op, MPI_Comm comm,
                   MPI_Request *request) {
    note_request(comm);
    return PMPI_Iallreduce(from, to, count, type, op, comm, request);
}

/* An operation that is not counted above would end here all the same, and leave the count negative. */
int MPI_Test(MPI_Request *request, int *done, MPI_Status *status) {
    const int code = PMPI_Test(request, done, status);
    check_thread();
    live_requests -= *done;
    return code;
}

static int refuse_on_last_rank(int n, const double *x, double *f, double *g, void *user) {
    return ripples(n, x, f, g, user) || rank == ranks - 1;
}

/* Every tenth turn adds a refused problem, a failed multistart and a good one. */
static void solve_often(int times, int threads) {
    boxpack_problem *problem = table1(1, 1);
    boxpack_options *options = options_for(PAPER, 3, threads), *endless = options_for(PAPER, 0, threads);
    const boxpack_ralg_params params = few_iterations();
    boxpack_result *result;
    double x[N];
    OK(boxpack_options_set_ralg_params(options, &params));
    OK(boxpack_options_set_ralg_params(endless, &params));
    is_watching = 1;
    for (int turn = 0; turn < times; turn++) {
        OK(boxpack_options_set_method(options, turn % 10 == 5 ? AUTO : PAPER));
        boxpack_result_free(solved(given, problem, options));
        if (turn % 10 == 0) {
            FAILS(boxpack_solve(given, NULL, options, &result), ARGUMENT, "problem");
            FAILS(boxpack_multistart(given, N, x, LOWER, UPPER, refuse_on_last_rank, NULL, NULL, endless, NULL),
                  CALLBACK, "calcfg");
            minimized(given, options);
        }
        CHECK(live_copies == 0 && live_requests == 0);
    }
    is_watching = 0;
    CHECK(copies_made >= times);
    boxpack_options_free(endless);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

static void begin(void) {
    caller = pthread_self();
    MPI_Comm_dup(WORLD, &given);
}

static void handles_and_threads(void) {
    MPI_Errhandler handler;
    begin();
    solve_often(1000, 1);
    CHECK(threads_started == 0);
    solve_often(20, 3);
    CHECK(threads_started > 0);
    MPI_Comm_get_errhandler(given, &handler);
    CHECK(handler == MPI_ERRORS_ARE_FATAL);
}

static long blocks_in_use(void) {
    unsigned long lost = 0, dubious = 0, reachable = 0, suppressed = 0;
    VALGRIND_DO_QUICK_LEAK_CHECK;
    VALGRIND_COUNT_LEAK_BLOCKS(lost, dubious, reachable, suppressed);
    return (long)(lost + dubious + reachable + suppressed);
}

/* MPI keeps pools and has findings of its own, so the measure is the growth after a warm-up.
   A block lost on the rarest path would count 100 times. */
static void heap(void) {
    CHECK(RUNNING_ON_VALGRIND);
    begin();
    solve_often(20, 1);
    const long before = blocks_in_use();
    const unsigned errors = VALGRIND_COUNT_ERRORS;
    solve_often(1000, 1);
    const long growth = blocks_in_use() - before;
    printf("rank %d: %ld blocks more than %ld\n", rank, growth, before);
    CHECK(before > 0 && growth < 50 && VALGRIND_COUNT_ERRORS == errors);
}

MAIN_OF(SCENARIO(handles_and_threads), SCENARIO(heap))
