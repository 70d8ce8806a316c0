/* Solves that succeed: their numbers, and what they leave alone. */
#include "ranks.h"

static int64_t few_starts(int method) { return method == AUTO ? 10 : 40; }

static void paper_table(void) {
    const double scales[] = {1, 1e-6, 1e6}, volumes[] = {4368, 4452};
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 500, 1);
        for (int at = 0; at < 2 * LENGTH(scales); at++) {
            boxpack_problem *problem = table1(scales[at / 2], at % 2);
            boxpack_result *result = solved(WORLD, problem, options);
            CHECK(fabs(boxpack_result_volume(result) / pow(scales[at / 2], 3) - volumes[at % 2]) < 1e-3);
            CHECK(is_same_everywhere(digest(problem, result)));
            boxpack_problem_free(problem);
        }
        boxpack_options_free(options);
    }
}

/* Every rank compares with its own local run. The sizes 1, 2 and 5 come with 4 and 3 beside them. */
static void same_bits(void) {
    const struct { int ranks, threads; } shapes[] = {{1, 1}, {2, 1}, {5, 1}, {2, 3}};
    boxpack_problem *problem = irregular(LASTING);
    CHECK(ranks == 5);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, few_starts(method), 1), *many = options_for(method, 3000, 1);
        const uint64_t packing = local_digest(problem, options), minimum = local_minimum_digest(many);
        for (int at = 0; at < LENGTH(shapes); at++) {
            MPI_Comm comm;
            MPI_Comm_split(WORLD, rank < shapes[at].ranks, rank, &comm);
            OK(boxpack_options_set_threads(options, shapes[at].threads));
            OK(boxpack_options_set_threads(many, shapes[at].threads));
            CHECK(digest(problem, solved(comm, problem, options)) == packing);
            CHECK(minimized(comm, many) == minimum);
            MPI_Comm_free(&comm);
        }
        OK(boxpack_options_set_seed(many, 2));
        CHECK(minimized(WORLD, many) != minimum);
        boxpack_options_free(options);
        boxpack_options_free(many);
    }
    boxpack_problem_free(problem);
}

static int count_start(const char *strategy, const boxpack_start_report *report, void *seen) {
    CHECK(rank == 0 && strategy[0] && report->start == (*(int64_t *)seen)++);
    return 0;
}

static void observed(void) {
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, few_starts(method), 2);
        int64_t seen = 0;
        OK(boxpack_options_set_packing_observer(options, count_start, &seen));
        boxpack_result *result = solved(WORLD, problem, options);
        CHECK(seen == (rank == 0 ? few_starts(method) : 0));
        CHECK(boxpack_result_ranks(result) == ranks && boxpack_result_threads(result) == 2);
        boxpack_result_free(result);
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

static uint64_t digest_of_loads(boxpack_result *result) {
    enum { MOST = 100 };
    double centers[3 * MOST] = {0};
    int container_of[MOST] = {0}, steps[MOST] = {0};
    CHECK(boxpack_result_count(result) <= MOST && boxpack_result_container_count(result) > 1);
    OK(boxpack_result_centers(result, centers));
    OK(boxpack_result_container_of(result, container_of));
    OK(boxpack_result_steps(result, steps));
    boxpack_result_free(result);
    return hash_of(hash_of(hash_of(1, centers, sizeof centers), container_of, sizeof container_of), steps, sizeof steps);
}

static void same_bits_in_containers(void) {
    const int objectives[] = {BOXPACK_OBJECTIVE_VALUE, BOXPACK_OBJECTIVE_CONTAINERS};
    for (int at = 0; at < LENGTH(objectives); at++) {
        boxpack_problem *problem = irregular(60);
        boxpack_options *options = options_for(AUTO, 12, 1);
        boxpack_result *alone;
        OK(boxpack_problem_set_objective(problem, objectives[at]));
        OK(boxpack_problem_add_container(problem, (double[]){16, 14, 12}, at == 0 ? 2 : BOXPACK_UNLIMITED, 1));
        OK(boxpack_problem_set_balance(problem, (double[]){1, 1, INFINITY}));
        OK(boxpack_problem_set_support(problem, 0.75));
        OK(boxpack_solve_local(problem, options, &alone));
        OK(boxpack_options_set_threads(options, 2));
        CHECK(digest_of_loads(solved(WORLD, problem, options)) == digest_of_loads(alone));
        boxpack_options_free(options);
        boxpack_problem_free(problem);
    }
}

static void same_bits_at_a_target(void) {
    boxpack_options *options = options_for(PAPER, 1000000, 1);
    boxpack_problem *problem = table1(1, 1);
    OK(boxpack_options_set_target(options, 4452));
    boxpack_result *result = solved(WORLD, problem, options);
    CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_TARGET);
    CHECK(digest(problem, result) == local_digest(problem, options));
    OK(boxpack_options_set_target(options, 0.05));
    CHECK(minimized(WORLD, options) == local_minimum_digest(options));
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

/* The halves are in reverse order, so that neither has the world's rank 0 for its master. */
static void split_communicators(void) {
    boxpack_problem *problem = irregular(LASTING + rank % 2);
    MPI_Comm half;
    MPI_Comm_split(WORLD, rank % 2, -rank, &half);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, few_starts(method), 1);
        OK(boxpack_options_set_seed(options, rank % 2));
        CHECK(digest(problem, solved(half, problem, options)) == local_digest(problem, options));
        CHECK(minimized(half, options) == local_minimum_digest(options));
        boxpack_options_free(options);
    }
    MPI_Comm_free(&half);
    boxpack_problem_free(problem);
}

static void run_everything(int64_t starts) {
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, starts, 1);
        boxpack_result *result = solved(WORLD, problem, options);
        CHECK(boxpack_result_starts(result) == starts);
        CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_MAX_STARTS);
        CHECK(digest(problem, result) == local_digest(problem, options));
        CHECK(minimized(WORLD, options) == local_minimum_digest(options));
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

static void more_ranks_than_starts(void) {
    run_everything(1);
    run_everything(2);
}

static void messages_in_flight(void) {
    const int next = (rank + 1) % ranks, previous = (rank + ranks - 1) % ranks;
    int received = -1, done;
    MPI_Request request;
    MPI_Irecv(&received, 1, MPI_INT, MPI_ANY_SOURCE, MPI_ANY_TAG, WORLD, &request);
    run_everything(6);
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    CHECK(!done);
    MPI_Barrier(WORLD);
    MPI_Send(&rank, 1, MPI_INT, next, 7, WORLD);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    CHECK(received == previous);
    MPI_Barrier(WORLD);

    /* Now a message that nobody has asked for, with a tag that the library uses too. */
    received = -1;
    MPI_Isend(&rank, 1, MPI_INT, next, 0, WORLD, &request);
    run_everything(6);
    MPI_Recv(&received, 1, MPI_INT, previous, 0, WORLD, MPI_STATUS_IGNORE);
    MPI_Wait(&request, MPI_STATUS_IGNORE);
    CHECK(received == previous);
}

static void fortran_handles(void) {
    const int comm = fortran_handle(WORLD);
    boxpack_problem *problem = irregular(LASTING);
    boxpack_options *options = options_for(PAPER, 20, 1);
    boxpack_multistart_report report = fresh_report();
    boxpack_result *result;
    double x[N];
    OK(boxpack_solve_f(comm, rank == 0 ? problem : NULL, rank == 0 ? options : NULL, &result));
    CHECK(digest(problem, result) == local_digest(problem, options));
    OK(boxpack_multistart_f(comm, N, x, rank == 0 ? LOWER : NULL, rank == 0 ? UPPER : NULL, ripples, NULL, NULL,
                            rank == 0 ? options : NULL, &report));
    CHECK(minimum_digest(x, report) == local_minimum_digest(options));
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

static void no_packing_exists(void) {
    const double most[] = {30, 30, 5};
    boxpack_problem *problem = table1(1, 0);
    OK(boxpack_problem_set_side_limits(problem, NULL, most));
    boxpack_result *result = solved(WORLD, problem, NULL);
    CHECK(boxpack_result_status(result) == BOXPACK_STATUS_INFEASIBLE);
    CHECK(strstr(boxpack_result_message(result), "box 0"));
    boxpack_result_free(result);
    boxpack_problem_free(problem);
}

/* Noise, so that a descent has no reason to end. */
static int slow_noise(int n, const double *x, double *f, double *g, void *user) {
    (void)user, (void)x;
    usleep(2000);
    *f = drand48();
    for (int i = 0; i < n; i++) g[i] = drand48() - 0.5;
    return 0;
}

/* Each start here would take far longer than the margin. The benchmark measures the real overshoot. */
static void time_limit(void) {
    const double limit = 0.3, margin = 5;
    for (int threads = 1; threads <= 2; threads++) {
        boxpack_multistart_report report = fresh_report();
        boxpack_ralg_params endless;
        double x[N];
        OK(boxpack_ralg_params_init(&endless, sizeof endless));
        endless.alpha = 1.001, endless.epsx = endless.epsg = 0, endless.maxitn = INT32_MAX;
        FOR_BOTH_METHODS(method) {
            boxpack_problem *problem = irregular(method == PAPER ? 300 : 5000);
            boxpack_options *options = options_for(method, 0, threads);
            OK(boxpack_options_set_time_limit(options, limit));
            OK(boxpack_options_set_ralg_params(options, &endless));
            boxpack_result *result = solved(WORLD, problem, options);
            const double seconds = boxpack_result_seconds(result);
            CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_TIME_LIMIT);
            CHECK(seconds >= limit && seconds < limit + margin);
            CHECK(method == AUTO || boxpack_result_starts(result) == 0);
            CHECK(is_same_everywhere(hash_of(1, &seconds, sizeof seconds)));
            boxpack_result_free(result);

            OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, slow_noise, NULL, NULL, options, &report));
            CHECK(report.stop_reason == BOXPACK_STOP_TIME_LIMIT && report.starts == 0);
            CHECK(report.seconds >= limit && report.seconds < limit + margin);
            boxpack_options_free(options);
            boxpack_problem_free(problem);
        }
    }
}

MAIN_OF(SCENARIO(paper_table), SCENARIO(same_bits), SCENARIO(same_bits_at_a_target), SCENARIO(split_communicators),
        SCENARIO(same_bits_in_containers), SCENARIO(observed),
        SCENARIO(more_ranks_than_starts), SCENARIO(messages_in_flight), SCENARIO(fortran_handles),
        SCENARIO(no_packing_exists), SCENARIO(time_limit))
