/* Every function without a communicator, on NULL and on zero, negative, NaN, infinite and overflowing values. */
#include "bad_values.h"

/* Two unit squares side by side. */
static const double SIZES[] = {1, 1, 1, 1}, SIDES[] = {2, 1}, CENTERS[] = {-0.5, 0, 0.5, 0};
static boxpack_problem *problem;
static boxpack_options *options;

static void creating_a_problem(void) {
    boxpack_problem *made = problem;
    REFUSED(boxpack_problem_create(2, 2, NULL, &made), ARGUMENT, "`sizes` is NULL");
    CHECK(made == NULL);
    REFUSED(boxpack_problem_create(2, 2, SIZES, NULL), ARGUMENT, "`out` is NULL");
    EACH_INT(bad, NO_COUNT) {
        REFUSED(boxpack_problem_create(bad, 2, SIZES, &made), ARGUMENT, "dimension");
        REFUSED(boxpack_problem_create(2, bad, SIZES, &made), ARGUMENT, "number of boxes");
    }
    EACH_INT(bad, BOXPACK_MAX_DIM + 1, INT_MAX) {
        REFUSED(boxpack_problem_create(bad, 2, SIZES, &made), TOO_LARGE, "to 8");
    }
    EACH_INT(bad, BOXPACK_MAX_BOXES + 1, 1 << 29, INT_MAX) {
        REFUSED(boxpack_problem_create(8, bad, SIZES, &made), TOO_LARGE, "to 100000");
    }
    EACH(bad, NO_DISTANCE, 0, 1e-31) {
        REFUSED(boxpack_problem_create(2, 2, ending_in(bad, 4), &made), ARGUMENT, "box 1 on axis 1");
    }
    TRIED(boxpack_problem_dim(NULL) == 0);
    TRIED(boxpack_problem_count(NULL) == 0);
    puts("tried boxpack_problem_free(NULL)");
    boxpack_problem_free(NULL);
}

static void changing_a_problem(void) {
    const int turns[] = {0, 0};
    const char *const no_problem = "`problem` is NULL";
    REFUSED(boxpack_problem_set_weights(NULL, SIZES), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_balance(NULL, SIZES), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_gap(NULL, 1), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_pair_gap(NULL, 0, 1, 1), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_gap_matrix(NULL, SIZES), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_wall_gaps(NULL, SIZES), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_side_limits(NULL, SIZES, SIZES), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_turns(NULL, turns), ARGUMENT, no_problem);
    REFUSED(boxpack_problem_set_weights(problem, NULL), ARGUMENT, "`weights` is NULL");
    REFUSED(boxpack_problem_set_balance(problem, NULL), ARGUMENT, "`tolerance` is NULL");
    REFUSED(boxpack_problem_set_gap_matrix(problem, NULL), ARGUMENT, "`gaps` is NULL");
    REFUSED(boxpack_problem_set_wall_gaps(problem, NULL), ARGUMENT, "`gaps` is NULL");
    REFUSED(boxpack_problem_set_turns(problem, NULL), ARGUMENT, "`turns` is NULL");
    OK(boxpack_problem_set_side_limits(problem, NULL, NULL));

    EACH(bad, NO_NUMBER, -1) REFUSED(boxpack_problem_set_weights(problem, ending_in(bad, 2)), ARGUMENT, "box 1");
    EACH(bad, NAN, -INFINITY, -1) REFUSED(boxpack_problem_set_balance(problem, ending_in(bad, 2)), ARGUMENT, "axis 1");
    EACH(bad, NO_DISTANCE) {
        const double matrix[] = {0, bad, bad, 0};
        REFUSED(boxpack_problem_set_gap(problem, bad), ARGUMENT, "the gap is");
        REFUSED(boxpack_problem_set_pair_gap(problem, 0, 1, bad), ARGUMENT, "boxes 0 and 1");
        REFUSED(boxpack_problem_set_gap_matrix(problem, matrix), ARGUMENT, "boxes 0 and 1");
        REFUSED(boxpack_problem_set_wall_gaps(problem, ending_in(bad, 2)), ARGUMENT, "box 1");
        REFUSED(boxpack_problem_set_side_limits(problem, ending_in(bad, 2), NULL), ARGUMENT, "least side on axis 1");
    }
    EACH(bad, NAN, -INFINITY, -1, 0, 0.5) {
        REFUSED(boxpack_problem_set_side_limits(problem, SIZES, ending_in(bad, 2)),
                ARGUMENT, "greatest side on axis 1");
    }
    REFUSED(boxpack_problem_set_gap_matrix(problem, (double[]){0, 1, 2, 0}), ARGUMENT, "symmetric");
    EACH_INT(bad, 0, -1, 2, INT_MIN, INT_MAX) {
        REFUSED(boxpack_problem_set_pair_gap(problem, 0, bad, 1), ARGUMENT, "names boxes");
        REFUSED(boxpack_problem_set_pair_gap(problem, bad, 0, 1), ARGUMENT, "names boxes");
    }
    EACH_INT(bad, -1, 3, INT_MIN, INT_MAX) {
        REFUSED(boxpack_problem_set_turns(problem, (int[]){0, bad}), ARGUMENT, "box 1");
    }
}

static void changing_options(void) {
    const char *const no_options = "`options` is NULL";
    REFUSED(boxpack_options_create(NULL), ARGUMENT, "`out` is NULL");
    REFUSED(boxpack_options_set_method(NULL, AUTO), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_seed(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_time_limit(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_max_starts(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_target(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_threads(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_early_progress(NULL, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_penalties(NULL, 1, 1, 1), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_ralg_params(NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_start(NULL, 2, 2, SIDES, CENTERS, SIZES), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_progress(NULL, NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_multistart_progress(NULL, NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_move(NULL, NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_observer(NULL, NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_packing_observer(NULL, NULL, NULL), ARGUMENT, no_options);
    REFUSED(boxpack_options_set_strict(NULL, 1), ARGUMENT, no_options);
    puts("tried boxpack_options_free(NULL)");
    boxpack_options_free(NULL);

    EACH_INT(bad, -1, 2, INT_MIN, INT_MAX) REFUSED(boxpack_options_set_method(options, bad), ARGUMENT, "the method is");
    EACH(bad, NAN, -INFINITY, -1, 0) REFUSED(boxpack_options_set_time_limit(options, bad), ARGUMENT, "time limit");
    EACH(bad, 0, -1, INT64_MIN) REFUSED(boxpack_options_set_max_starts(options, (int64_t)bad), ARGUMENT, "starts");
    REFUSED(boxpack_options_set_target(options, NAN), ARGUMENT, "NaN");
    EACH_INT(bad, -1, INT_MIN) REFUSED(boxpack_options_set_threads(options, bad), ARGUMENT, "threads");
    EACH_INT(bad, BOXPACK_MAX_THREADS + 1, INT_MAX) {
        REFUSED(boxpack_options_set_threads(options, bad), TOO_LARGE, "1024");
    }
    EACH(bad, NO_NUMBER, -1, 0) {
        REFUSED(boxpack_options_set_penalties(options, bad, 1, 1), ARGUMENT, "P1");
        REFUSED(boxpack_options_set_penalties(options, 1, bad, 1), ARGUMENT, "P2");
        if (bad != 0) REFUSED(boxpack_options_set_penalties(options, 1, 1, bad), ARGUMENT, "P3 is");
    }
}

/* Three functions take a packing. */
#define PACKING_REFUSED(sides, centers, sizes, words)                                           \
    (REFUSED(boxpack_options_set_start(options, 2, 2, sides, centers, sizes), ARGUMENT, words), \
     REFUSED(boxpack_verify(problem, sides, centers, sizes, &report), ARGUMENT, words))

static void giving_a_packing(void) {
    boxpack_verify_report report;
    OK(boxpack_verify_report_init(&report, sizeof report));
    PACKING_REFUSED(NULL, CENTERS, SIZES, "`sides` is NULL");
    PACKING_REFUSED(SIDES, NULL, SIZES, "`centers` is NULL");
    EACH(bad, NO_NUMBER, 0, -1) PACKING_REFUSED(ending_in(bad, 2), CENTERS, SIZES, "side 1");
    EACH(bad, NO_NUMBER) {
        PACKING_REFUSED(SIDES, ending_in(bad, 4), SIZES, "centre of box 1 on axis 1");
        PACKING_REFUSED(SIDES, CENTERS, ending_in(bad, 4), "size of box 1 on axis 1");
    }
    REFUSED(boxpack_options_set_start(options, 2, 2, SIDES, CENTERS, NULL), ARGUMENT, "`sizes` is NULL");
    REFUSED(boxpack_options_set_start(options, 2, -1, SIDES, CENTERS, SIZES), ARGUMENT, "number of boxes");
    EACH_INT(bad, NO_COUNT) {
        REFUSED(boxpack_options_set_start(options, bad, 2, SIDES, CENTERS, SIZES), ARGUMENT, "dimension");
    }
    REFUSED(boxpack_options_set_start(options, INT_MAX, INT_MAX, SIDES, CENTERS, SIZES), TOO_LARGE, "dimension");
    REFUSED(boxpack_options_set_start(options, 8, INT_MAX, SIDES, CENTERS, SIZES), TOO_LARGE, "number of boxes");
    REFUSED(boxpack_verify(NULL, SIDES, CENTERS, SIZES, &report), ARGUMENT, "`problem` is NULL");
    REFUSED(boxpack_verify(problem, SIDES, CENTERS, SIZES, NULL), ARGUMENT, "`report` is NULL");
    EACH(bad, 0, -1, DBL_MAX, -DBL_MAX) {
        CHECK(boxpack_verify(problem, SIDES, CENTERS, ending_in(bad, 4), &report) == BOXPACK_OK && !report.valid);
        CHECK(boxpack_verify(problem, SIDES, ending_in(bad, 4), NULL, &report) == BOXPACK_OK && !report.valid);
    }
    report.size = 0;
    REFUSED(boxpack_verify(problem, SIDES, CENTERS, SIZES, &report), ARGUMENT, "boxpack_verify_report_init");
}

static void solving(void) {
    boxpack_options *started = options_for(AUTO, 1, 1);
    boxpack_result *result = (boxpack_result *)problem;
    REFUSED(boxpack_solve_local(NULL, options, &result), ARGUMENT, "`problem` is NULL");
    CHECK(result == NULL);
    REFUSED(boxpack_solve_local(problem, options, NULL), ARGUMENT, "`out` is NULL");
    OK(boxpack_options_set_start(started, 2, 1, SIDES, CENTERS, SIZES));
    REFUSED(boxpack_solve_local(problem, started, &result), ARGUMENT, "has 1 boxes in 2D");
    OK(boxpack_options_set_start(started, 2, 2, SIZES, CENTERS, SIZES));
    REFUSED(boxpack_solve_local(problem, started, &result), ARGUMENT, "too near a wall");
    boxpack_options_free(started);
}

#define COPY_REFUSED(function)                                      \
    (REFUSED(function(NULL, values), ARGUMENT, "`result` is NULL"), \
     REFUSED(function(packed, NULL), ARGUMENT, "is NULL"), REFUSED(function(empty, values), NO_PACKING, "box 0"))

static void reading_a_result(void) {
    boxpack_result *packed, *empty;
    double values[4];
    /* None of the setters that failed has changed anything. */
    OK(boxpack_solve_local(problem, options, &packed));
    CHECK(boxpack_result_volume(packed) == 2);
    OK(boxpack_problem_set_side_limits(problem, NULL, ending_in(0.5, 2)));
    OK(boxpack_solve_local(problem, options, &empty));
    COPY_REFUSED(boxpack_result_sides);
    COPY_REFUSED(boxpack_result_centers);
    COPY_REFUSED(boxpack_result_sizes);
    COPY_REFUSED(boxpack_result_center_of_gravity);
    TRIED(boxpack_result_dim(NULL) == 0);
    TRIED(boxpack_result_count(NULL) == 0);
    TRIED(boxpack_result_status(NULL) == BOXPACK_STATUS_NOT_FOUND);
    TRIED(boxpack_result_stop_reason(NULL) == BOXPACK_STOP_RUNNING);
    TRIED(boxpack_result_message(NULL)[0] == 0);
    TRIED(boxpack_result_starts(NULL) == 0);
    TRIED(boxpack_result_volume(NULL) != boxpack_result_volume(NULL));
    TRIED(boxpack_result_lower_bound(NULL) != boxpack_result_lower_bound(NULL));
    TRIED(boxpack_result_seconds(NULL) != boxpack_result_seconds(NULL));
    TRIED(boxpack_result_seconds_to_best(NULL) != boxpack_result_seconds_to_best(NULL));
    TRIED(boxpack_result_version(NULL)[0] == 0);
    TRIED(boxpack_result_method(NULL) == -1);
    TRIED(boxpack_result_seed(NULL) == 0);
    TRIED(boxpack_result_ranks(NULL) == 0);
    TRIED(boxpack_result_threads(NULL) == 0);
    puts("tried boxpack_result_free(NULL)");
    boxpack_result_free(NULL);
    boxpack_result_free(packed);
    boxpack_result_free(empty);
}

#define INIT_REFUSED(function, type)                                    \
    EACH_INT(bad, 0, 1, 4, 13, -1, INT_MAX) {                           \
        REFUSED(function(NULL, sizeof(type)), ARGUMENT, "is NULL");     \
        REFUSED(function(&(type){0}, (size_t)bad), ARGUMENT, "sizeof"); \
    }

static void preparing_structs(void) {
    INIT_REFUSED(boxpack_ralg_params_init, boxpack_ralg_params);
    INIT_REFUSED(boxpack_ralg_report_init, boxpack_ralg_report);
    INIT_REFUSED(boxpack_multistart_report_init, boxpack_multistart_report);
    INIT_REFUSED(boxpack_verify_report_init, boxpack_verify_report);
}

#define PARAMETER_REFUSED(field, bad)                                                  \
    do {                                                                               \
        boxpack_ralg_params params;                                                    \
        double x[1] = {1};                                                             \
        OK(boxpack_ralg_params_init(&params, sizeof params));                          \
        params.field = bad;                                                            \
        REFUSED(boxpack_options_set_ralg_params(options, &params), ARGUMENT, #field);  \
        REFUSED(boxpack_ralg(1, x, ripples, NULL, &params, NULL), ARGUMENT, #field);   \
        FAILS(boxpack_minimize(1, x, ripples, NULL, &params, NULL), ARGUMENT, #field); \
    } while (0)

static void setting_parameters(void) {
    EACH(bad, NO_NUMBER, -1, 0, 1, DBL_MAX) PARAMETER_REFUSED(alpha, bad);
    EACH(bad, NO_NUMBER, -1, 0) PARAMETER_REFUSED(h0, bad);
    EACH(bad, NO_NUMBER, -1, 0, DBL_MAX) PARAMETER_REFUSED(q1, bad);
    EACH(bad, NO_NUMBER, -1, 0, DBL_MAX) PARAMETER_REFUSED(q2, bad);
    EACH(bad, NO_NUMBER, -1) PARAMETER_REFUSED(epsg, bad);
    EACH(bad, NO_NUMBER, -1) PARAMETER_REFUSED(epsx, bad);
    EACH_INT(bad, NO_COUNT) PARAMETER_REFUSED(nh, bad);
    EACH_INT(bad, NO_COUNT) PARAMETER_REFUSED(maxitn, bad);
    EACH_INT(bad, NO_COUNT) PARAMETER_REFUSED(size, (size_t)bad);
    PARAMETER_REFUSED(target, NAN);
    PARAMETER_REFUSED(threads, -1);
}

static int never_stop(int n, const double *x, const boxpack_ralg_report *report, void *user) {
    (void)n, (void)x, (void)report, (void)user;
    return 0;
}

/* Options have a target, threads and callbacks of their own. */
static void setting_parameters_of_one_run(void) {
    boxpack_ralg_params params[3];
    double x[1] = {1};
    for (int at = 0; at < LENGTH(params); at++) OK(boxpack_ralg_params_init(&params[at], sizeof *params));
    params[0].target = 0, params[1].progress = never_stop, params[2].threads = BOXPACK_MAX_THREADS + 1;
    REFUSED(boxpack_options_set_ralg_params(options, &params[0]), ARGUMENT, "set the options' target");
    REFUSED(boxpack_options_set_ralg_params(options, &params[1]), ARGUMENT, "progress must be NULL");
    REFUSED(boxpack_options_set_ralg_params(options, &params[2]), ARGUMENT, "set the options' threads");
    REFUSED(boxpack_ralg(1, x, ripples, NULL, &params[2], NULL), TOO_LARGE, "threads is 1025");
}

static int generate_last(int n, int64_t start, int64_t seed, double *x, void *last) {
    (void)start, (void)seed;
    x[n - 1] = *(double *)last;
    return 0;
}

/* Both functions take a function to minimise. */
#define FUNCTION_REFUSED(n, x, calcfg, kind, words)                          \
    (REFUSED(boxpack_ralg(n, x, calcfg, NULL, NULL, NULL), kind, words),     \
     REFUSED(boxpack_minimize(n, x, calcfg, NULL, NULL, NULL), kind, words), \
     REFUSED(boxpack_multistart_local(n, x, LOWER, UPPER, calcfg, NULL, NULL, options, NULL), kind, words))
#define BOUNDS_REFUSED(lower, upper, words) \
    REFUSED(boxpack_multistart_local(N, x, lower, upper, ripples, NULL, NULL, options, NULL), ARGUMENT, words)

static void minimising(void) {
    boxpack_multistart_report unprepared = {0};
    double x[N] = {0};
    FUNCTION_REFUSED(N, NULL, ripples, ARGUMENT, "`x` is NULL");
    FUNCTION_REFUSED(N, x, NULL, ARGUMENT, "`calcfg` is NULL");
    EACH_INT(bad, NO_COUNT) FUNCTION_REFUSED(bad, x, ripples, ARGUMENT, "number of variables");
    EACH_INT(bad, BOXPACK_MAX_VARIABLES + 1, INT_MAX) FUNCTION_REFUSED(bad, x, ripples, TOO_LARGE, "to 10000");
    BOUNDS_REFUSED(NULL, NULL, "all NULL");
    BOUNDS_REFUSED(NULL, UPPER, "`lower` is NULL");
    BOUNDS_REFUSED(LOWER, NULL, "`upper` is NULL");
    BOUNDS_REFUSED(UPPER, LOWER, "x[0]");
    REFUSED(boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, options, &unprepared), ARGUMENT, "_init");
    REFUSED(boxpack_ralg(N, x, ripples, NULL, NULL, &(boxpack_ralg_report){0}), ARGUMENT, "_init");
    EACH(bad, NO_NUMBER) {
        BOUNDS_REFUSED(ending_in(bad, N), UPPER, "x[3]");
        BOUNDS_REFUSED(LOWER, ending_in(bad, N), "x[3]");
        REFUSED(boxpack_multistart_local(N, x, NULL, NULL, ripples, generate_last, &bad, options, NULL),
                NOT_FINITE, "x[3]");
        REFUSED(boxpack_ralg(1, &bad, ripples, NULL, NULL, NULL), ARGUMENT, "x[0]");
    }
}

int main(void) {
    char version[40];
    snprintf(version, sizeof version, "%d.%d.%d", BOXPACK_VERSION_MAJOR, BOXPACK_VERSION_MINOR, BOXPACK_VERSION_PATCH);
    TRIED(boxpack_version() && strcmp(boxpack_version(), version) == 0);
    TRIED(boxpack_mpi_name()[0] != 0);
    TRIED(boxpack_last_error()[0] == 0);

    OK(boxpack_problem_create(2, 2, SIZES, &problem));
    options = options_for(AUTO, 20, 1);
    creating_a_problem();
    changing_a_problem();
    changing_options();
    giving_a_packing();
    solving();
    preparing_structs();
    setting_parameters();
    setting_parameters_of_one_run();
    minimising();
    reading_a_result();
    boxpack_options_free(options);
    boxpack_problem_free(problem);
    return 0;
}
