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
    const scenario scenarios[] = {SCENARIO(setters), SCENARIO(readers), SCENARIO(resuming), SCENARIO(progress),
                                  SCENARIO(descents), SCENARIO(multistart)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
