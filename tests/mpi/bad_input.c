/* The collective functions with bad arguments, and at bad times. It takes two ranks or more. */
#include "ranks.h"

static boxpack_problem *problem;
static boxpack_result *result;
static double x[N + 1];

static int unconstrained(int dim, int count, const double *centers, const double *sizes, const int *turns, double *f,
                         double *g, int m, double *c, double *cg, void *user) {
    (void)turns, (void)m, (void)c, (void)cg;
    return inertia(dim, count, centers, sizes, f, g, user);
}

static void refuse_communicator(MPI_Comm comm, int handle, const char *words) {
    result = (boxpack_result *)x;
    REFUSED(boxpack_solve(comm, problem, NULL, &result), MPI, words);
    CHECK(result == NULL);
    REFUSED(boxpack_solve_f(handle, problem, NULL, &result), MPI, words);
    REFUSED(boxpack_arrange(comm, problem, inertia, NULL, NULL, &result), MPI, words);
    REFUSED(boxpack_arrange_f(handle, problem, inertia, NULL, NULL, &result), MPI, words);
    REFUSED(boxpack_arrange_constrained(comm, problem, 0, unconstrained, NULL, NULL, &result), MPI, words);
    REFUSED(boxpack_arrange_constrained_f(handle, problem, 0, unconstrained, NULL, NULL, &result), MPI, words);
    REFUSED(boxpack_multistart_with(comm, N, x, ripples, NULL, NULL, NULL, NULL, NULL), MPI, words);
    REFUSED(boxpack_multistart_with_f(handle, N, x, ripples, NULL, NULL, NULL, NULL, NULL), MPI, words);
    REFUSED(boxpack_multistart(comm, N, x, LOWER, UPPER, ripples, NULL, NULL, NULL, NULL), MPI, words);
    REFUSED(boxpack_multistart_f(handle, N, x, LOWER, UPPER, ripples, NULL, NULL, NULL, NULL), MPI, words);
}

static void refuse_intercommunicator(void) {
    MPI_Comm half, bridge;
    MPI_Comm_split(WORLD, rank % 2, rank, &half);
    MPI_Intercomm_create(half, 0, WORLD, 1 - rank % 2, 0, &bridge);
    refuse_communicator(bridge, fortran_handle(bridge), "intercommunicator");
    MPI_Comm_free(&bridge);
    MPI_Comm_free(&half);
}

/* The other ranks pass good input, which must not count. */
static void refuse_input_of_rank_0(void) {
    const double nothing[] = {0, 0, 0, 0}, origin[12] = {0}, sides[] = {99, 99, 99}, reversed[N] = {9, 9, -10, 9};
    boxpack_problem *weightless = table1(1, 1), *large = irregular(700);
    boxpack_options *paper = options_for(PAPER, 1, 1);
    OK(boxpack_problem_set_weights(weightless, nothing));
    FAILS_EVERYWHERE(boxpack_solve(WORLD, rank ? problem : NULL, NULL, &result), ARGUMENT, "`problem` is NULL");
    FAILS_EVERYWHERE(boxpack_solve(WORLD, rank ? problem : weightless, NULL, &result), ARGUMENT, "every weight");
    FAILS_EVERYWHERE(boxpack_solve(WORLD, rank ? problem : large, paper, &result), TOO_LARGE, "700 boxes");
    OK(boxpack_options_set_start(paper, 3, 4, sides, origin, origin));
    FAILS_EVERYWHERE(boxpack_solve(WORLD, problem, rank ? NULL : paper, &result), ARGUMENT, "to start from");
    FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, rank ? UPPER : reversed, ripples, NULL, NULL, NULL, NULL),
                     ARGUMENT, "x[2]");
    boxpack_options_free(paper);
    boxpack_problem_free(large);
    boxpack_problem_free(weightless);
}

#define MULTISTART(n, x, calcfg, options) \
    boxpack_multistart(WORLD, n, x, LOWER, UPPER, calcfg, NULL, NULL, options, &report)

static void refuse_input_of(int victim) {
    const int is_bad = rank == victim;
    const int handle = fortran_handle(WORLD);
    boxpack_multistart_report report = fresh_report();
    boxpack_options *endless = options_for(AUTO, 0, 1), *brief = options_for(AUTO, 1, 1);
    FAILS_EVERYWHERE(boxpack_solve(WORLD, problem, NULL, is_bad ? NULL : &result), ARGUMENT, "`out` is NULL");
    FAILS_EVERYWHERE(boxpack_solve_f(handle, problem, NULL, is_bad ? NULL : &result), ARGUMENT, "`out` is NULL");
    FAILS_EVERYWHERE(MULTISTART(N, is_bad ? NULL : x, ripples, endless), ARGUMENT, "`x` is NULL");
    FAILS_EVERYWHERE(MULTISTART(N, x, is_bad ? NULL : ripples, brief), ARGUMENT, "`calcfg` is NULL");
    FAILS_EVERYWHERE(MULTISTART(is_bad ? -1 : N, x, ripples, endless), ARGUMENT, "is -1");
    FAILS_EVERYWHERE(MULTISTART(is_bad ? INT32_MAX : N, x, ripples, endless), TOO_LARGE, "is 2147483647");
    x[N - 1] = 77;
    FAILS_EVERYWHERE(MULTISTART(is_bad ? N - 1 : N, x, ripples, brief), ARGUMENT, "the same on all ranks");
    CHECK(!is_bad || x[N - 1] == 77);
    if (is_bad) report.size = 0;
    FAILS_EVERYWHERE(MULTISTART(N, x, ripples, endless), ARGUMENT, "boxpack_multistart_report_init");
    boxpack_options_free(endless);
    boxpack_options_free(brief);
}

int main(void) {
    problem = table1(1, 0);
    refuse_communicator(WORLD, 0, "not initialised");
    start_mpi(MPI_THREAD_SINGLE);
    const int world = fortran_handle(WORLD);
    refuse_communicator(MPI_COMM_NULL, fortran_handle(MPI_COMM_NULL), "MPI_COMM_NULL");
    refuse_intercommunicator();
    check_next_solve();
    refuse_input_of_rank_0();
    refuse_input_of(0);
    refuse_input_of(ranks - 1);
    MPI_Finalize();
    refuse_communicator(WORLD, world, "finalised");

    boxpack_options *options = options_for(PAPER, 10, 1);
    OK(boxpack_solve_local(problem, options, &result));
    boxpack_result_free(result);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
    return 0;
}
