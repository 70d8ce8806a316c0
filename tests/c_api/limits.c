/* Input at the stated limits is taken, and input past them is refused within a small cap on memory. */
#include "fixtures.h"

#include <float.h>

static double sizes[BOXPACK_MAX_BOXES * BOXPACK_MAX_DIM];

static void past_the_limits(void) {
    boxpack_problem *refused, *wide = irregular(BOXPACK_MAX_PAPER_VARIABLES / 3);
    boxpack_options *paper = options_for(PAPER, 1, 1);
    boxpack_result *result;
    fill_with_edges(sizes, LENGTH(sizes));
    cap_memory(2 << 20);
    CHECK(setrlimit(RLIMIT_CPU, &(struct rlimit){5, 5}) == 0);
    FAILS(boxpack_problem_create(8, BOXPACK_MAX_BOXES + 1, sizes, &refused), TOO_LARGE, "100001");
    FAILS(boxpack_problem_create(9, BOXPACK_MAX_BOXES, sizes, &refused), TOO_LARGE, "dimension is 9");
    FAILS(boxpack_solve_local(wide, paper, &result), TOO_LARGE, "2049 variables");
    FAILS(boxpack_ralg(BOXPACK_MAX_VARIABLES + 1, sizes, ripples, NULL, NULL, NULL), TOO_LARGE, "10001");
    FAILS(boxpack_multistart_local(BOXPACK_MAX_VARIABLES + 1, sizes, sizes, sizes, ripples, NULL, NULL, NULL, NULL),
          TOO_LARGE, "10001");
    /* At the limits, it is the cap that refuses. */
    FAILS(boxpack_problem_create(8, BOXPACK_MAX_BOXES, sizes, &refused), MEMORY, "the boxes");
    FAILS(boxpack_ralg(BOXPACK_MAX_VARIABLES, sizes, ripples, NULL, NULL, NULL), MEMORY, "MB");
}

static void at_the_limits(void) {
    boxpack_problem *problem = irregular(BOXPACK_MAX_PAPER_VARIABLES / 3 - 1);
    boxpack_options *options = options_for(PAPER, 0, 1);
    boxpack_result *result;
    OK(boxpack_options_set_time_limit(options, 0.1));
    OK(boxpack_solve_local(problem, options, &result));
    fill_with_edges(sizes, LENGTH(sizes));
    OK(boxpack_problem_create(BOXPACK_MAX_DIM, BOXPACK_MAX_BOXES, sizes, &problem));
    for (int pair = 0; pair < BOXPACK_MAX_PAIR_GAPS; pair++) {
        OK(boxpack_problem_set_pair_gap(problem, pair / 1000, 1000 + pair % 1000, 1));
    }
    FAILS(boxpack_problem_set_pair_gap(problem, 0, 1, 1), TOO_LARGE, "more than 1000000 pairs");
    OK(boxpack_problem_set_pair_gap(problem, 0, 1000, 2));
}

/* The farthest values that the setters take must also survive a solve. */
static void extreme_values(void) {
    const double extremes[] = {DBL_TRUE_MIN, DBL_MAX}, edges[] = {1e-30, 1e30};
    for (int trial = 0; trial < 16; trial++) {
        const double extreme = extremes[trial & 1], edge = edges[trial >> 1 & 1];
        const double weights[] = {extreme, DBL_MAX, 0}, tolerance[8] = {extreme, extreme};
        boxpack_options *options = options_for(trial >> 2 & 1, 4, 1);
        boxpack_problem *problem;
        boxpack_ralg_params params;
        boxpack_result *result;
        for (int at = 0; at < 24; at++) sizes[at] = edge;
        OK(boxpack_problem_create(8, 3, sizes, &problem));
        OK(boxpack_problem_set_weights(problem, weights));
        OK(boxpack_problem_set_balance(problem, tolerance));
        OK(boxpack_options_set_seed(options, trial & 1 ? INT64_MAX : INT64_MIN));
        OK(boxpack_options_set_time_limit(options, DBL_MAX));
        OK(boxpack_options_set_penalties(options, extreme, extreme, extreme));
        OK(boxpack_ralg_params_init(&params, sizeof params));
        params.h0 = extreme, params.maxitn = 200;
        OK(boxpack_options_set_ralg_params(options, trial >> 3 ? &params : NULL));
        OK(boxpack_solve_local(problem, options, &result));
        digest(problem, result);

        OK(boxpack_options_set_max_starts(options, INT64_MAX));
        OK(boxpack_options_set_target(options, INFINITY));
        OK(boxpack_solve_local(problem, options, &result));
        digest(problem, result);
        OK(boxpack_options_set_time_limit(options, DBL_TRUE_MIN));
        OK(boxpack_solve_local(problem, options, &result));
        CHECK(boxpack_result_starts(result) == 0);
        boxpack_result_free(result);
        boxpack_options_free(options);
        boxpack_problem_free(problem);
    }
}

/* The real limit, with threads, whose stacks and arenas take address space too. */
static void rising_cap(void) {
    boxpack_problem *problem = irregular(LASTING);
    for (int threads = 1; threads <= 4; threads += 3) {
        FOR_BOTH_METHODS(method) {
            boxpack_options *options = options_for(method, 6, threads);
            boxpack_result *result;
            int code = BOXPACK_ERROR_MEMORY;
            for (long bytes = 0; code != BOXPACK_OK; bytes += 4096 + bytes / 16) {
                FAILS(code, MEMORY, "");
                cap_memory(bytes);
                code = boxpack_solve_local(problem, options, &result);
                cap_memory(-1);
            }
            CHECK(digest(problem, result) == local_digest(problem, options));
            boxpack_options_free(options);
        }
    }
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(past_the_limits), SCENARIO(at_the_limits), SCENARIO(extreme_values),
                                  SCENARIO(rising_cap)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
