/* The caller's own cost on several ranks. */
#include "ranks.h"

typedef enum { NONE, REFUSES, FALLS, GIVES_NAN } fault;

typedef struct {
    fault kind;
    int calls;
} behaviour;

static int faulty(int dim, int count, const double *centers, const double *sizes, double *f, double *g, void *user) {
    behaviour *own = user;
    const int is_due = ++own->calls > 500;
    inertia(dim, count, centers, sizes, f, g, NULL);
    if (own->kind == FALLS && is_due) *f = -INFINITY;
    if (own->kind == GIVES_NAN) *f = NAN;
    return own->kind == REFUSES && is_due;
}

/* Frees the result, which must be a valid packing whose score is its cost. */
static uint64_t layout_digest(const boxpack_problem *problem, boxpack_result *result) {
    double sides[3], centers[12], sizes[12], f, g[12];
    boxpack_verify_report report;
    OK(boxpack_result_sides(result, sides));
    OK(boxpack_result_centers(result, centers));
    OK(boxpack_result_sizes(result, sizes));
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_verify(problem, sides, centers, sizes, &report));
    inertia(3, 4, centers, sizes, &f, g, NULL);
    CHECK(report.valid && isnan(report.score) && f == boxpack_result_score(result));
    CHECK(isnan(boxpack_result_bound(result)));
    boxpack_result_free(result);
    return hash_of(1, centers, sizeof centers);
}

static void same_bits(void) {
    boxpack_problem *problem = bay();
    boxpack_options *options = options_for(AUTO, 16, 1);
    boxpack_result *result;
    OK(boxpack_arrange_local(problem, inertia, NULL, options, &result));
    const uint64_t alone = layout_digest(problem, result);
    OK(boxpack_arrange(WORLD, rank ? NULL : problem, inertia, NULL, rank ? NULL : options, &result));
    CHECK(layout_digest(problem, result) == alone);
    OK(boxpack_options_set_threads(options, 2));
    OK(boxpack_arrange_f(fortran_handle(WORLD), problem, inertia, NULL, options, &result));
    CHECK(layout_digest(problem, result) == alone);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

/* Box k lies 5 or more along axis k. */
static int displaced(int dim, int count, const double *centers, const double *sizes, const int *turns, double *f,
                     double *g, int m, double *c, double *cg, void *user) {
    for (int k = 0; k < m; k++) {
        c[k] = 5 - centers[k * dim + k];
        cg[k * count * dim + k * dim + k] -= 1;
        CHECK(abs(turns[k]) >= 1 && abs(turns[k]) <= dim && g[k] == 0);
    }
    return inertia(dim, count, centers, sizes, f, g, user);
}

static void constraints(void) {
    boxpack_problem *problem = bay();
    boxpack_options *options = options_for(AUTO, 12, 1);
    boxpack_result *result;
    double centers[12];
    OK(boxpack_arrange_constrained_local(problem, 2, displaced, NULL, options, &result));
    OK(boxpack_result_centers(result, centers));
    CHECK(centers[0] >= 5 && centers[4] >= 5 && fmin(centers[0], centers[4]) < 5 + 1e-6);
    const uint64_t alone = layout_digest(problem, result);
    OK(boxpack_arrange_constrained(WORLD, rank ? NULL : problem, 2, displaced, NULL, rank ? NULL : options, &result));
    CHECK(layout_digest(problem, result) == alone);
    OK(boxpack_arrange_constrained_f(fortran_handle(WORLD), problem, 2, displaced, NULL, options, &result));
    CHECK(layout_digest(problem, result) == alone);

#define ARRANGE(m, cost) boxpack_arrange_constrained(WORLD, problem, m, cost, NULL, options, &result)
    FAILS_EVERYWHERE(ARRANGE(rank ? -1 : 2, displaced), ARGUMENT, "number of constraints is -1");
    boxpack_result_free(result);
    FAILS_EVERYWHERE(ARRANGE(BOXPACK_MAX_LAYOUT_CONSTRAINTS + 1, displaced), TOO_LARGE, "1001 constraints");
    boxpack_result_free(result);
    FAILS_EVERYWHERE(ARRANGE(2, rank ? NULL : displaced), ARGUMENT, "`cost` is NULL");
    boxpack_result_free(result);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
}

/* The runs have no limit, so only the fault can end them. */
static void faults(void) {
    boxpack_problem *problem = bay();
    boxpack_options *endless = options_for(AUTO, 0, 1);
    boxpack_result *result;
    for (int victim = 0; victim < ranks; victim++) {
        behaviour own = {rank == victim ? REFUSES : NONE, 0};
        FAILS_EVERYWHERE(boxpack_arrange(WORLD, problem, faulty, &own, endless, &result), CALLBACK, "cost function");
        CHECK(is_same_everywhere(layout_digest(problem, result)));

        own = (behaviour){rank == victim ? FALLS : NONE, 0};
        FAILS_EVERYWHERE(boxpack_arrange(WORLD, problem, faulty, &own, endless, &result), UNBOUNDED, "unbounded");
        CHECK(is_same_everywhere(layout_digest(problem, result)));

        const boxpack_cost cost = rank == victim ? NULL : inertia;
        FAILS_EVERYWHERE(boxpack_arrange(WORLD, problem, cost, NULL, endless, &result), ARGUMENT, "`cost` is NULL");
        boxpack_result_free(result);
    }
    behaviour own = {GIVES_NAN, 0};
    FAILS_EVERYWHERE(boxpack_arrange(WORLD, problem, faulty, &own, endless, &result), NOT_FINITE, "NaN");
    CHECK(boxpack_result_status(result) == BOXPACK_STATUS_NOT_FOUND);
    boxpack_result_free(result);
    boxpack_options_free(endless);
    boxpack_problem_free(problem);
}

MAIN_OF(SCENARIO(same_bits), SCENARIO(constraints), SCENARIO(faults))
