/* Basin hopping, and the observer of every start. */
#include "ranks.h"

typedef struct {
    int64_t count, last;
    int is_in_order;
    uint64_t hash;
    double least;
} sightings;

static int observe(int n, int64_t start, const double *x, const boxpack_ralg_report *report, void *user) {
    sightings *seen = user;
    double f, g[N];
    ripples(n, x, &f, g, NULL);
    CHECK(f == report->f);
    seen->is_in_order &= start == seen->count;
    seen->hash = hash_of(seen->hash, x, N * sizeof *x);
    seen->least = fmin(seen->least, f);
    return ++seen->count == seen->last;
}

/* To a neighbouring minimum. With `spoil`, a zero there fails and any other number replaces the variable. */
static int hop(int n, int64_t seed, double *x, void *spoil) {
    CHECK(seed >= 0);
    x[seed % n] += seed / n % 2 ? 1.1 : -1.1;
    if (spoil) x[1] = *(double *)spoil;
    return spoil && x[1] == 0;
}

static boxpack_options *hopping(int64_t starts, int threads, sightings *seen) {
    boxpack_options *options = options_for(AUTO, starts, threads);
    *seen = (sightings){.is_in_order = 1, .least = INFINITY};
    OK(boxpack_options_set_move(options, hop, NULL));
    OK(boxpack_options_set_observer(options, observe, seen));
    return options;
}

static void same_bits(void) {
    enum { STARTS = 400 };
    for (int trial = 0; trial < 4; trial++) {
        sightings alone, shared;
        boxpack_options *local = hopping(STARTS, 1, &alone), *options = hopping(STARTS, 1 + trial % 2, &shared);
        if (trial >= 2) {
            OK(boxpack_options_set_move(local, NULL, NULL));
            OK(boxpack_options_set_move(options, NULL, NULL));
        }
        CHECK(minimized(WORLD, rank == 0 ? options : NULL) == local_minimum_digest(local));
        CHECK(alone.count == STARTS && alone.is_in_order);
        CHECK(rank == 0 ? shared.is_in_order && shared.hash == alone.hash : shared.count == 0);
        boxpack_options_free(local), boxpack_options_free(options);
    }
}

static void timed(void) {
    sightings seen;
    boxpack_options *options = hopping(0, 2, &seen);
    boxpack_multistart_report report = fresh_report();
    double x[N];
    OK(boxpack_options_set_time_limit(options, 0.3));
    OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
    CHECK(report.stop_reason == BOXPACK_STOP_TIME_LIMIT && is_same_everywhere(minimum_digest(x, report)));
    CHECK(seen.count == (rank == 0 ? report.starts : 0) && seen.least >= report.f);
    boxpack_options_free(options);
}

/* The runs have no limit, so only the fault can end them. */
static void failing_move(void) {
    boxpack_options *options = options_for(AUTO, 0, 1);
    boxpack_multistart_report report = fresh_report();
    double x[N], spoil = 0;
    OK(boxpack_options_set_move(options, hop, &spoil));
    FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report), CALLBACK,
                     "the move returned non-zero");
    CHECK(isfinite(report.f) && is_same_everywhere(minimum_digest(x, report)));
    spoil = NAN;
    FAILS_EVERYWHERE(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, NULL, NULL, options, NULL), NOT_FINITE,
                     "the move set x[1] to NaN");
    boxpack_options_free(options);
}

static void stop_from_observer(void) {
    for (int hops = 0; hops <= 1; hops++) {
        sightings seen;
        boxpack_options *options = hopping(0, 1, &seen);
        boxpack_multistart_report report = fresh_report();
        double x[N];
        seen.last = 50;
        OK(boxpack_options_set_move(options, hops ? hop : NULL, NULL));
        OK(boxpack_multistart(WORLD, N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
        CHECK(report.stop_reason == BOXPACK_STOP_CALLBACK && report.f <= seen.least);
        CHECK(seen.count == (rank == 0 ? 50 : 0) && is_same_everywhere(minimum_digest(x, report)));
        boxpack_options_free(options);
    }
}

/* x[0] + x[1] = *sum. */
static int on_a_line(int n, const double *x, int m, double *c, double *g, void *sum) {
    CHECK(n == N && m == 1 && g[0] == 0);
    c[0] = x[0] + x[1] - *(double *)sum;
    g[0] = g[1] = 1;
    return 0;
}

static int plain_ripples(int n, const double *x, double *f, double *g, void *unused) {
    (void)unused;
    return ripples(n, x, f, g, NULL);
}

static void constrained(void) {
    boxpack_options *options = options_for(AUTO, 12, 1);
    boxpack_multistart_report alone = fresh_report(), report = fresh_report();
    boxpack_conditions conditions;
    boxpack_starts starts;
    double x[N], expected[N], sum = 0.5;
    OK(boxpack_options_set_move(options, hop, NULL));
    OK(boxpack_conditions_init(&conditions, sizeof conditions));
    OK(boxpack_starts_init(&starts, sizeof starts));
    conditions.lower = LOWER, conditions.upper = UPPER, conditions.constraints = on_a_line, conditions.equalities = 1;
    for (int job = 1; job <= 2; job++) {
        OK(boxpack_multistart_local_with(N, expected, plain_ripples, &sum, &starts, &conditions, options, &alone));
        OK(boxpack_multistart_with(WORLD, N, x, plain_ripples, &sum, rank ? NULL : &starts, &conditions, options,
                                   &report));
        CHECK(minimum_digest(x, report) == minimum_digest(expected, alone) && report.starts == 12 * job);
        CHECK(report.violation == fabs(x[0] + x[1] - sum) && report.violation <= 1e-6);
        starts.saved = x, starts.starts_made = report.starts;
    }
    const boxpack_conditions *first_only = rank ? NULL : &conditions;
    FAILS_EVERYWHERE(boxpack_multistart_with(WORLD, N, x, plain_ripples, &sum, &starts, first_only, options, NULL),
                     ARGUMENT, "not those of rank 0");
    sum = UPPER[0] + UPPER[1] + 1;
    FAILS_EVERYWHERE(boxpack_multistart_with(WORLD, N, x, plain_ripples, &sum, NULL, &conditions, options, &report),
                     INFEASIBLE, "infeasible");
    CHECK(fabs(report.violation - 1) < 1e-6 && report.istop == BOXPACK_ISTOP_INFEASIBLE);
    boxpack_options_free(options);
}

MAIN_OF(SCENARIO(same_bits), SCENARIO(timed), SCENARIO(failing_move), SCENARIO(stop_from_observer),
        SCENARIO(constrained))
