/* What the setters and the options do to a result, and what its readers say. */
#include "fixtures.h"

static int is_near(double value, double expected) { return fabs(value - expected) < 1e-9 * (1 + fabs(expected)); }

static void check_volume(const boxpack_problem *problem, double expected) {
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 100, 1);
        boxpack_result *result;
        OK(boxpack_solve_local(problem, options, &result));
        CHECK(is_near(boxpack_result_volume(result), expected));
        digest(problem, result);
        boxpack_options_free(options);
    }
}

static void setters(void) {
    boxpack_problem *row, *crossed;
    OK(boxpack_problem_create(1, 3, (double[]){1, 2, 3}, &row));
    CHECK(boxpack_problem_dim(row) == 1 && boxpack_problem_count(row) == 3);
    check_volume(row, 6);
    OK(boxpack_problem_set_gap(row, 1));
    check_volume(row, 8);
    OK(boxpack_problem_set_pair_gap(row, 2, 0, 0.25));
    check_volume(row, 7.25);
    OK(boxpack_problem_set_gap_matrix(row, (double[]){NAN, 2, 3, 2, NAN, 4, 3, 4, NAN}));
    check_volume(row, 11);
    OK(boxpack_problem_set_wall_gaps(row, (double[]){1, 1, 1}));
    check_volume(row, 13);
    OK(boxpack_problem_set_side_limits(row, (double[]){20}, NULL));
    check_volume(row, 20);

    OK(boxpack_problem_create(2, 2, (double[]){1, 3, 3, 1}, &crossed));
    check_volume(crossed, 12);
    OK(boxpack_problem_set_turns(crossed, (int[]){BOXPACK_TURNS_UPRIGHT, BOXPACK_TURNS_UPRIGHT}));
    check_volume(crossed, 12);
    OK(boxpack_problem_set_turns(crossed, (int[]){BOXPACK_TURNS_NONE, BOXPACK_TURNS_ANY}));
    check_volume(crossed, 6);
    boxpack_problem_free(crossed);
    boxpack_problem_free(row);
}

static void readers(void) {
    boxpack_problem *problem;
    boxpack_result *result;
    double side, centers[2], sizes[2], gravity;
    OK(boxpack_problem_create(1, 2, (double[]){1, 3}, &problem));
    OK(boxpack_problem_set_weights(problem, (double[]){1, 0}));
    OK(boxpack_solve_local(problem, NULL, &result));
    boxpack_problem_free(problem);
    OK(boxpack_result_sides(result, &side));
    OK(boxpack_result_centers(result, centers));
    OK(boxpack_result_sizes(result, sizes));
    OK(boxpack_result_center_of_gravity(result, &gravity));
    CHECK(side == 4 && fabs(centers[0]) == 1.5 && gravity == centers[0] && sizes[0] == 1 && sizes[1] == 3);
    CHECK(boxpack_result_status(result) == BOXPACK_STATUS_OPTIMAL && boxpack_result_lower_bound(result) == 4);
    CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_PROOF && boxpack_result_message(result)[0] == 0);
    CHECK(boxpack_result_seconds_to_best(result) <= boxpack_result_seconds(result));
    boxpack_result_free(result);
}

static void resuming(void) {
    boxpack_problem *problem = irregular(LASTING);
    boxpack_options *options = options_for(PAPER, 30, 1);
    boxpack_result *first, *second;
    double sides[3], centers[3 * LASTING], sizes[3 * LASTING];
    OK(boxpack_solve_local(problem, options, &first));
    OK(boxpack_result_sides(first, sides));
    OK(boxpack_result_centers(first, centers));
    OK(boxpack_result_sizes(first, sizes));
    OK(boxpack_options_set_start(options, 3, LASTING, sides, centers, sizes));
    OK(boxpack_options_set_time_limit(options, 1e-9));
    FOR_BOTH_METHODS(method) {
        OK(boxpack_options_set_method(options, method));
        OK(boxpack_solve_local(problem, options, &second));
        CHECK(boxpack_result_volume(second) <= boxpack_result_volume(first));
        digest(problem, second);
    }
    OK(boxpack_options_set_start(options, 0, 0, NULL, NULL, NULL));
    OK(boxpack_solve_local(problem, options, &second));
    CHECK(boxpack_result_status(second) == BOXPACK_STATUS_NOT_FOUND && isinf(boxpack_result_volume(second)));
    CHECK(strstr(boxpack_result_message(second), "more time"));
    boxpack_result_free(first), boxpack_result_free(second);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

/* Only a half turn brings the box's mass to the target. */
static void flips(void) {
    const char *text = "{\"boxes\": [{\"size\": [4, 2], \"center_of_mass\": [1, 0], \"rotate\": \"any\"}],"
                       "\"containers\": [[4, 2]], \"objective\": \"value\","
                       "\"balance\": {\"tolerance\": [0.1, 0.1], \"target\": [-1, 0]}}";
    const double sides[] = {4, 2}, centers[] = {0, 0};
    const int zero = 0;
    int turns[2];
    boxpack_problem *problem;
    boxpack_options *options = options_for(AUTO, 4, 1);
    boxpack_result *result;
    boxpack_verify_report report;
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_problem_parse(text, NULL, &problem));
    OK(boxpack_solve_local(problem, options, &result));
    OK(boxpack_result_turns(result, turns));
    CHECK(turns[0] == -1 && turns[1] == -2);
    FAILS(boxpack_result_turns(result, NULL), ARGUMENT, "`turns` is NULL");
    boxpack_result_free(result);

#define VERIFY(own) \
    boxpack_verify_in_containers_with(problem, 1, &zero, sides, &zero, centers, NULL, own, NULL, &report)
#define START(own) \
    boxpack_options_set_start_in_containers_with(options, 2, 1, 1, &zero, sides, &zero, centers, sides, own)
    const int mirrored[] = {-1, 2}, crossed[] = {2, -1}, wrapped[] = {257, 2};
    CHECK(VERIFY(turns) == BOXPACK_OK && report.valid);
    CHECK(VERIFY(NULL) == BOXPACK_OK && !report.valid && is_near(report.balance, 1.9));
    CHECK(VERIFY(crossed) == BOXPACK_OK && !report.valid && strstr(boxpack_last_error(), "turn"));
    FAILS(VERIFY(mirrored), ARGUMENT, "no rotation");
    FAILS(START(wrapped), ARGUMENT, "names the edge 257");
    OK(START(NULL));
    FAILS(boxpack_solve_local(problem, options, &result), ARGUMENT, "start from is not valid");
    OK(START(turns));
    OK(boxpack_solve_local(problem, options, &result));
    OK(boxpack_result_turns(result, turns));
    CHECK(turns[0] == -1 && turns[1] == -2);
    boxpack_result_free(result);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

static int follow(const boxpack_result *best, void *last) {
    CHECK(boxpack_result_volume(best) <= *(double *)last);
    *(double *)last = boxpack_result_volume(best);
    return 0;
}

static void progress(void) {
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 12, 2);
        boxpack_result *result;
        double last = INFINITY;
        OK(boxpack_options_set_progress(options, follow, &last));
        OK(boxpack_solve_local(problem, options, &result));
        CHECK(isfinite(last) && last == boxpack_result_volume(result));
        boxpack_result_free(result);
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

typedef struct {
    int64_t starts, last;
    double record, scores;
} history;

static int note_start(const char *strategy, const boxpack_start_report *report, void *user) {
    history *seen = user;
    CHECK(report->size == sizeof *report && report->start == seen->starts++ && strategy[0]);
    CHECK(report->record <= seen->record && !(report->score < report->record));
    CHECK(report->duration > 0 && report->duration <= report->seconds);
    CHECK(strcmp(strategy, "r-algorithm") ? report->ncalls == 0 : report->itn > 0 && report->ncalls > report->itn);
    seen->record = report->record, seen->scores += report->score;
    return report->start == seen->last;
}

static history observe(const boxpack_problem *problem, boxpack_options *options, int64_t last, boxpack_result **out) {
    history seen = {0, last, INFINITY, 0};
    OK(boxpack_options_set_packing_observer(options, note_start, &seen));
    OK(boxpack_solve_local(problem, options, out));
    OK(boxpack_options_set_packing_observer(options, NULL, NULL));
    return seen;
}

static void observer(void) {
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 12, 2);
        boxpack_result *result;
        OK(boxpack_options_set_seed(options, -5));
        const history seen = observe(problem, options, -1, &result);
        CHECK(seen.starts == 12 && seen.record == boxpack_result_volume(result));
        CHECK(strcmp(boxpack_result_version(result), boxpack_version()) == 0 && boxpack_result_method(result) == method);
        CHECK(boxpack_result_seed(result) == -5 && boxpack_result_ranks(result) == 1);
        CHECK(boxpack_result_threads(result) == 2);
        CHECK(digest(problem, result) == local_digest(problem, options));
        CHECK(observe(problem, options, 3, &result).starts == 4);
        CHECK(boxpack_result_stop_reason(result) == BOXPACK_STOP_CALLBACK);
        boxpack_result_free(result);
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

/* The sum of the scores of the first three starts tells one run's starts from another's. */
static void restarts(void) {
    boxpack_problem *problem = irregular(LASTING);
    boxpack_options *counted = options_for(PAPER, 3, 1), *timed;
    boxpack_result *result;
    double sides[3], centers[3 * LASTING], sizes[3 * LASTING], scores[5];
    OK(boxpack_options_create(&timed));
    OK(boxpack_options_set_method(timed, PAPER));
    for (int job = 0; job < 5; job++) {
        scores[job] = observe(problem, job < 3 ? counted : timed, 2, &result).scores;
        if (job == 0) {
            OK(boxpack_result_sides(result, sides));
            OK(boxpack_result_centers(result, centers));
            OK(boxpack_result_sizes(result, sizes));
            OK(boxpack_options_set_start(counted, 3, LASTING, sides, centers, sizes));
            OK(boxpack_options_set_start(timed, 3, LASTING, sides, centers, sizes));
        }
        CHECK(isfinite(scores[job]));
        boxpack_result_free(result);
    }
    CHECK(scores[1] != scores[0] && scores[2] == scores[1]);
    CHECK(scores[3] != scores[0] && scores[4] != scores[3]);
    boxpack_options_free(counted), boxpack_options_free(timed);
    boxpack_problem_free(problem);
}

static int never_observe(int n, int64_t start, const double *x, const boxpack_ralg_report *report, void *user) {
    (void)n, (void)start, (void)x, (void)report, (void)user;
    abort();
}

static int never_move(int n, int64_t seed, double *x, void *user) {
    (void)n, (void)seed, (void)x, (void)user;
    abort();
}

/* Solves `problem`, or without one makes a multistart. That works until the options are strict. Frees them. */
static void check_ignored(const boxpack_problem *problem, boxpack_options *options, const char *words) {
    for (int is_strict = 0; is_strict <= 1; is_strict++) {
        boxpack_result *result = NULL;
        double x[N];
        OK(boxpack_options_set_strict(options, is_strict));
        const int code = problem ? boxpack_solve_local(problem, options, &result)
                                 : boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, options, NULL);
        if (is_strict && words) FAILS(code, ARGUMENT, words);
        else OK(code);
        boxpack_result_free(result);
    }
    boxpack_options_free(options);
}

static void ignored_options(void) {
    boxpack_problem *problem = table1(1, 0);
    const boxpack_ralg_params params = few_iterations();
    boxpack_options *own;
    double x[N];
    OK(boxpack_options_set_observer(own = options_for(PAPER, 2, 1), never_observe, NULL));
    check_ignored(problem, own, "set_packing_observer");
    OK(boxpack_options_set_move(own = options_for(AUTO, 2, 1), never_move, NULL));
    check_ignored(problem, own, "would ignore the move");
    OK(boxpack_options_set_ralg_params(own = options_for(AUTO, 2, 1), &params));
    check_ignored(problem, own, "AUTO would ignore the r-algorithm's parameters");
    FOR_BOTH_METHODS(method) {
        OK(boxpack_options_set_penalties(own = options_for(method, 2, 1), 1e3, 1e3, 0));
        check_ignored(problem, own, method == AUTO ? "AUTO would ignore the penalties" : NULL);
        check_ignored(NULL, options_for(method, 2, 1), method == AUTO ? NULL : "a multistart would ignore the method");
    }
    OK(boxpack_options_set_checkpoint(own = options_for(AUTO, 2, 1), "never.json"));
    check_ignored(NULL, own, "the checkpoint");
    OK(boxpack_options_set_progress(own = options_for(AUTO, 2, 1), follow, NULL));
    check_ignored(NULL, own, "the progress callback");
    OK(boxpack_options_set_packing_observer(own = options_for(AUTO, 2, 1), note_start, NULL));
    FAILS(boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, own, NULL), ARGUMENT, "packing observer");
    boxpack_options_free(own);
    boxpack_problem_free(problem);
}

/* Only start 7 begins near the global minimum. */
static int one_good_start(int n, int64_t start, int64_t seed, double *x, void *user) {
    (void)user;
    for (int i = 0; i < n; i++) {
        CHECK(seed >= 0 && x[i] >= 0 && x[i] <= 1);
        x[i] = start == 7 ? 0.01 * x[i] : 1000 + x[i];
    }
    return 0;
}

static int stop_at_iteration(int n, const double *x, const boxpack_ralg_report *report, void *last) {
    double f, g[N];
    ripples(n, x, &f, g, NULL);
    CHECK(n == N && f == report->f && report->istop == 0 && report->size == sizeof *report);
    return report->itn == *(int *)last;
}

static void descents(void) {
    for (int adapts = 0; adapts <= 1; adapts++) {
        __typeof__(boxpack_ralg) *const descend = adapts ? boxpack_minimize : boxpack_ralg;
        boxpack_ralg_params params;
        boxpack_ralg_report report;
        double x[N] = {0.3, 0.2, -0.4, 0.1};
        int last = 3;
        OK(boxpack_ralg_params_init(&params, sizeof params));
        OK(boxpack_ralg_report_init(&report, sizeof report));
        params.h0 = 0.1, params.progress = stop_at_iteration;
        OK(descend(N, x, ripples, &last, &params, &report));
        CHECK(report.itn == 3 && report.istop == BOXPACK_ISTOP_STOPPED);
        params.progress = NULL, params.target = report.f / 100;
        OK(descend(N, x, ripples, NULL, &params, &report));
        CHECK(report.f <= params.target && report.istop == BOXPACK_ISTOP_TARGET);

        /* As a brace list that ends at `maxitn` leaves them. The zeros are neither a target nor every core. */
        params.target = 0, params.threads = params.initialized = 0;
        memset(x, 0, sizeof x);
        OK(descend(N, x, ripples, NULL, &params, &report));
        CHECK(report.f == 0 && report.istop != BOXPACK_ISTOP_TARGET);
    }
}

static void multistart(void) {
    boxpack_options *options = options_for(AUTO, 20, 0);
    boxpack_multistart_report report = fresh_report();
    double x[N];
    OK(boxpack_multistart_local(N, x, NULL, NULL, ripples, one_good_start, NULL, options, &report));
    CHECK(report.f < 1e-4 && fabs(x[0]) < 1e-4 && report.best_start == 7 && report.starts == 20);
    CHECK(report.stop_reason == BOXPACK_STOP_MAX_STARTS && report.istop == BOXPACK_ISTOP_SMALL_STEP);
    CHECK(report.ncalls > report.itn && report.itn > 0);
    OK(boxpack_options_set_target(options, 1e-3));
    OK(boxpack_multistart_local(N, x, NULL, NULL, ripples, one_good_start, NULL, options, &report));
    CHECK(report.stop_reason == BOXPACK_STOP_TARGET && report.starts == 8);
    x[0] = 77;
    OK(boxpack_options_set_time_limit(options, 1e-9));
    OK(boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
    CHECK(x[0] == 77 && isinf(report.f) && report.best_start == -1);
    boxpack_options_free(options);
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(setters), SCENARIO(readers), SCENARIO(resuming), SCENARIO(flips),
                                  SCENARIO(progress), SCENARIO(observer), SCENARIO(restarts), SCENARIO(ignored_options),
                                  SCENARIO(descents), SCENARIO(multistart)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
