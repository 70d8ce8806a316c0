/* Runs that something cuts short or holds up. */
#include "ranks.h"

#include <stdatomic.h>

typedef enum { NONE, REFUSES, FALLS, GIVES_NAN, DAWDLES } fault;

static fault own_fault;
static atomic_int calls, starts_here;

static int faulty(int n, const double *x, double *f, double *g, void *user) {
    const int is_due = ++calls > 500;
    ripples(n, x, f, g, user);
    if (own_fault == FALLS && is_due) *f = -INFINITY;
    if (own_fault == GIVES_NAN) *f = NAN;
    if (own_fault == DAWDLES) usleep(2000);
    return own_fault == REFUSES && is_due;
}

static int counting_generator(int n, int64_t start, int64_t seed, double *x, void *user) {
    (void)n, (void)start, (void)seed, (void)x, (void)user;
    starts_here++;
    return 0;
}

static int refusing_generator(int n, int64_t start, int64_t seed, double *x, void *user) {
    return counting_generator(n, start, seed, x, user) + 1;
}

static void afflict(int victim, fault kind) {
    own_fault = rank == victim ? kind : NONE;
    calls = starts_here = 0;
}

static const char *on_rank(int victim, const char *words) {
    static char text[100];
    snprintf(text, sizeof text, "on rank %d: %s", victim, words);
    return text;
}

/* The runs have no limit, so only the fault can end them. */
static void failing_callback(void) {
    for (int trial = 0; trial < 2 * ranks; trial++) {
        const int victim = trial % ranks;
        boxpack_options *options = options_for(AUTO, 0, 1 + trial / ranks);
        boxpack_multistart_report report = fresh_report();
        double x[N], f, g[N];
        afflict(victim, REFUSES);
        FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, faulty, NULL, NULL, options, &report), CALLBACK,
                         on_rank(victim, "calcfg returned non-zero"));
        ripples(N, x, &f, g, NULL);
        CHECK(f == report.f && report.stop_reason == BOXPACK_STOP_CALLBACK);
        CHECK(is_same_everywhere(minimum_digest(x, report)));

        afflict(victim, FALLS);
        FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, faulty, NULL, NULL, options, NULL), UNBOUNDED,
                         on_rank(victim, "the function is unbounded"));
        const boxpack_generator generator = rank == victim ? refusing_generator : NULL;
        FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, generator, NULL, options, NULL),
                         CALLBACK, on_rank(victim, "the start generator"));
        boxpack_options_free(options);
    }
}

static void not_a_number(void) {
    boxpack_options *options = options_for(AUTO, 50, 1);
    double x[N];
    afflict(rank, GIVES_NAN);
    FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, faulty, NULL, NULL, options, NULL), NOT_FINITE,
                     "each of 50 start points");
    boxpack_options_free(options);
}

/* Both stop at the first value, and note it. */
static int stop_solve(const boxpack_result *best, void *seen) {
    CHECK(rank == 0 && isinf(*(double *)seen));
    return isfinite(*(double *)seen = boxpack_result_volume(best));
}

static int stop_multistart(int n, const double *x, const boxpack_multistart_report *report, void *seen) {
    CHECK(rank == 0 && n == N && isinf(*(double *)seen) && !x == !isfinite(report->f));
    return isfinite(*(double *)seen = report->f);
}

static void stop_from_progress(void) {
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        /* With and without a budget, since the master keeps its books differently. */
        for (int64_t starts = 0; starts <= 1000000000; starts += 1000000000) {
            boxpack_options *options = options_for(method, starts, 1);
            boxpack_multistart_report report = fresh_report();
            boxpack_result *result;
            double volume = INFINITY, value = INFINITY, x[N];
            OK(boxpack_options_set_progress(options, stop_solve, &volume));
            OK(boxpack_options_set_multistart_progress(options, stop_multistart, &value));
            OK(boxpack_solve(WORLD, problem, options, &result));
            CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_CALLBACK);
            CHECK(boxpack_result_volume(result) <= volume);
            CHECK(is_same_everywhere(digest(problem, result)));
            OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
            CHECK(report.stop_reason == BOXPACK_STOP_CALLBACK && report.f <= value);
            CHECK(is_same_everywhere(minimum_digest(x, report)));
            check_next_solve();
            boxpack_options_free(options);
        }
    }
    boxpack_problem_free(problem);
}

/* A rank that held the others back would make its even share of the starts. */
static void slow_rank(void) {
    const int budget = 3000;
    boxpack_options *options = options_for(AUTO, budget, 1);
    for (int victim = 0; victim < 2; victim++) {
        boxpack_multistart_report report = fresh_report();
        double x[N];
        afflict(victim, DAWDLES);
        OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, faulty, counting_generator, NULL, options, &report));
        int total = starts_here;
        MPI_Allreduce(MPI_IN_PLACE, &total, 1, MPI_INT, MPI_SUM, WORLD);
        CHECK(total == budget && (rank != victim || starts_here < budget / 20));
        CHECK(minimum_digest(x, report) == local_minimum_digest(options));
    }
    boxpack_options_free(options);
}

static int stop_once_started(int n, const double *x, const boxpack_multistart_report *report, void *user) {
    (void)n, (void)x, (void)user;
    return starts_here > 0 && report->starts > starts_here;
}

/* The run ends only once rank 0 has made a start and has heard of another rank's. */
static void master_searches_too(void) {
    boxpack_options *options = options_for(AUTO, 0, 1);
    double x[N];
    OK(boxpack_options_set_multistart_progress(options, stop_once_started, NULL));
    OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, counting_generator, NULL, options, NULL));
    CHECK(starts_here > 0);
    boxpack_options_free(options);
}

/* The r-algorithm's matrix takes 81 MB, and the stacks of the threads 512 MB. */
static void address_space_limit(void) {
    enum { WIDE = 4500 };
    static double x[WIDE];
    boxpack_problem *problem = irregular(LASTING);
    for (int victim = 0; victim < ranks; victim++) {
        boxpack_options *options = options_for(AUTO, 0, 1);
        boxpack_result *result;
        if (rank == victim) cap_memory(48 << 20);
        FAILS_EVERYWHERE(boxpack_multistart(WORLD, WIDE, x, x, x, ripples, NULL, NULL, options, NULL), MEMORY,
                         on_rank(victim, "out of memory"));
        OK(boxpack_options_set_threads(options, 64));
        FAILS_EVERYWHERE(boxpack_solve(WORLD, problem, options, &result), MEMORY, "out of memory");
        cap_memory(-1);
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

static int is_mpi_failing;

/* boxpack calls this on its own communicator. The failure is a real one, so MPI runs that one's error handler. */
int MPI_Comm_set_info(MPI_Comm comm, MPI_Info info) {
    return is_mpi_failing ? PMPI_Send(NULL, 0, MPI_BYTE, ranks, 0, comm) : PMPI_Comm_set_info(comm, info);
}

static void failing_mpi(void) {
    boxpack_result *result;
    is_mpi_failing = 1;
    FAILS(boxpack_solve(WORLD, NULL, NULL, &result), MPI, "MPI_Comm_set_info");
    is_mpi_failing = 0;
    check_next_solve();
}

MAIN_OF(SCENARIO(failing_callback), SCENARIO(not_a_number), SCENARIO(stop_from_progress), SCENARIO(slow_rank),
        SCENARIO(master_searches_too), SCENARIO(address_space_limit), SCENARIO(failing_mpi))
