/* Gives the library a budget of bytes, and raises it by just what the first refused allocation lacked.
   So every allocation that sets a new peak is once the one that fails, and none of them may abort.

   It is linked with the static library and --wrap, so MPI's own allocations are not touched. */
#include "ranks.h"

#include <errno.h>
#include <limits.h>
#include <malloc.h>

void *__real_malloc(size_t), *__real_calloc(size_t, size_t), *__real_realloc(void *, size_t), __real_free(void *);
int __real_posix_memalign(void **, size_t, size_t);

static long in_use, ceiling = LONG_MAX, first_lack;
/* Sizes between these two are refused whatever the budget. */
static size_t banned_above, banned_below;

static int is_granted(size_t bytes) {
    const long lack = in_use + (long)bytes - ceiling;
    if (lack > 0 && first_lack == 0) first_lack = lack;
    return lack <= 0 && !(bytes > banned_above && bytes < banned_below);
}

static void *counted(void *block) {
    in_use += (long)malloc_usable_size(block);
    return block;
}

void *__wrap_malloc(size_t bytes) { return is_granted(bytes) ? counted(__real_malloc(bytes)) : NULL; }

void *__wrap_calloc(size_t count, size_t size) {
    return is_granted(count * size) ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t bytes) {
    if (!is_granted(bytes)) return NULL;
    in_use -= (long)malloc_usable_size(block);
    return counted(__real_realloc(block, bytes));
}

int __wrap_posix_memalign(void **block, size_t alignment, size_t bytes) {
    if (!is_granted(bytes) || __real_posix_memalign(block, alignment, bytes) != 0) return ENOMEM;
    counted(*block);
    return 0;
}

void __wrap_free(void *block) {
    in_use -= (long)malloc_usable_size(block);
    __real_free(block);
}

/* Collective. Repeats the call until it succeeds, with the budget on one rank. */
static void sweep(int victim, int (*call)(void)) {
    long budget = 0;
    for (;;) {
        first_lack = 0;
        ceiling = rank == victim ? in_use + budget : LONG_MAX;
        const int code = call();
        ceiling = LONG_MAX;
        CHECK(is_same_everywhere((uint64_t)code));
        if (code == BOXPACK_OK) break;
        FAILS(code, MEMORY, "out of memory");
        /* With no budget at all, the rank has no room for the words either. */
        CHECK(budget == 0 || is_same_error_everywhere());
        CHECK(rank != victim || first_lack > 0);
        budget += rank == victim ? first_lack : 1;
    }
    CHECK(budget > 0);
}

enum { MANY = 20000, WIDE = 600 };
static double sizes[3 * MANY], centers[3 * MANY];
static boxpack_problem *problem;
static boxpack_options *options;

static int carry_on(const boxpack_result *best, void *user) {
    (void)best, (void)user;
    return 0;
}

static int solve(void) {
    boxpack_result *result;
    const int code = ranks == 1 ? boxpack_solve_local(problem, options, &result)
                                : boxpack_solve(WORLD, problem, options, &result);
    boxpack_result_free(result);
    return code;
}

static int keep_uniform(int n, int64_t start, int64_t seed, double *x, void *user) {
    (void)n, (void)start, (void)seed, (void)x, (void)user;
    return 0;
}

static int multistart_of(boxpack_calcfg calcfg) {
    return ranks == 1 ? boxpack_multistart_local(WIDE, centers, NULL, NULL, calcfg, keep_uniform, NULL, options, NULL)
                      : boxpack_multistart(WORLD, WIDE, centers, NULL, NULL, calcfg, keep_uniform, NULL, options, NULL);
}

static int multistart(void) { return multistart_of(ripples); }

static int nudge(int n, int64_t seed, double *x, void *user) {
    (void)user;
    x[seed % n] += 1;
    return 0;
}

static void searches(void) {
    const struct { int method, boxes, starts; } cases[] = {
        {PAPER, 4, 6}, {PAPER, 200, 4}, {AUTO, 6, 4}, {AUTO, LASTING, 12}, {AUTO, 300, 4}, {AUTO, 2000, 2},
    };
    const boxpack_ralg_params params = few_iterations();
    for (int at = 0; at < LENGTH(cases); at++) {
        problem = irregular(cases[at].boxes);
        options = options_for(cases[at].method, cases[at].starts, 1);
        OK(boxpack_options_set_ralg_params(options, &params));
        OK(boxpack_options_set_progress(options, carry_on, NULL));
        for (int i = 1; i < cases[at].boxes; i++) OK(boxpack_problem_set_pair_gap(problem, i - 1, i, 0.5));
        for (int victim = 0; victim < ranks; victim++) {
            sweep(victim, solve);
            for (int hops = 0; hops <= 1 && at == 0; hops++) {
                OK(boxpack_options_set_move(options, hops ? nudge : NULL, NULL));
                sweep(victim, multistart);
            }
        }
        boxpack_options_free(options);
        boxpack_problem_free(problem);
    }
}

static void cylinders(void) {
    const char *const patches[] = {
        "{\"boxes\": {\"0\": {\"size\": [9, 9, 9], \"shape\": \"cylinder\"}}, \"support\": 0.75}",
        "{\"container\": {\"shape\": \"cylinder\"}}",
    };
    for (int at = 0; at < LENGTH(patches); at++) {
        problem = irregular(300);
        options = options_for(AUTO, 3, 1);
        OK(boxpack_problem_apply(problem, patches[at]));
        sweep(0, solve);
        boxpack_options_free(options);
        boxpack_problem_free(problem);
    }
}

/* Boxes that turn in eight dimensions make a catalog many times the size of the problem. */
static void catalogs(void) {
    enum { TURNING = 1500 };
    int turns[TURNING];
    for (int i = 0; i < TURNING; i++) turns[i] = BOXPACK_TURNS_ANY;
    fill_with_edges(sizes, 8 * TURNING);
    OK(boxpack_problem_create(8, TURNING, sizes, &problem));
    OK(boxpack_problem_set_turns(problem, turns));
    options = options_for(AUTO, 1, 1);
    sweep(0, solve);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

#define TRY(call) if (code == BOXPACK_OK) code = (call)

/* A row of boxes, through every function that copies its input, to a solve that starts from it. */
static int build_and_verify(void) {
    static int turns[MANY];
    const double sides[] = {20.0 * MANY, 20, 20};
    const boxpack_ralg_params params = few_iterations();
    boxpack_verify_report report;
    double x[WIDE] = {1};
    int code = boxpack_verify_report_init(&report, sizeof report);
    problem = NULL, options = NULL;
    TRY(boxpack_ralg(WIDE, x, ripples, NULL, &params, NULL));
    TRY(boxpack_options_create(&options));
    TRY(boxpack_problem_create(3, MANY, sizes, &problem));
    TRY(boxpack_problem_set_weights(problem, sizes));
    TRY(boxpack_problem_set_turns(problem, turns));
    for (int i = 1; i < 100; i++) TRY(boxpack_problem_set_pair_gap(problem, 0, i, 1));
    TRY(boxpack_verify(problem, sides, centers, sizes, &report));
    TRY(boxpack_options_set_start(options, 3, MANY, sides, centers, sizes));
    TRY(boxpack_options_set_max_starts(options, 1));
    TRY(solve());
    boxpack_options_free(options);
    boxpack_problem_free(problem);
    return code;
}

static void handles(void) {
    fill_with_edges(sizes, 3 * MANY);
    for (int i = 0; i < MANY; i++) centers[3 * i] = 20 * (i + 0.5 - MANY / 2);
    sweep(0, build_and_verify);
}

static int no_value_on_rank_0(int n, const double *x, double *f, double *g, void *user) {
    ripples(n, x, f, g, user);
    if (rank == 0) *f = NAN;
    return 0;
}

/* Only a report that carries a point is a little longer than the point. */
static void lost_message(void) {
    const boxpack_ralg_params params = few_iterations();
    options = options_for(AUTO, 0, 1);
    OK(boxpack_options_set_ralg_params(options, &params));
    if (rank == 0) banned_above = WIDE * sizeof(double), banned_below = banned_above + 50;
    FAILS_EVERYWHERE(multistart_of(no_value_on_rank_0), MEMORY, "for a message");
    boxpack_options_free(options);
}

MAIN_OF(SCENARIO(searches), SCENARIO(cylinders), SCENARIO(catalogs), SCENARIO(handles), SCENARIO(lost_message))
