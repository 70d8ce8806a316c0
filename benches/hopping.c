/* Circles of radii 1 to n in the least circle, by uniform starts and by basin hopping: the excess over the record.
   Lengths are in mean radii. x holds all abscissas, all ordinates, and the container's radius.
   Usage: hopping SECONDS SEEDS [uniform] [hopping] */
#include <math.h>

#include "check.h"

enum { MOST_CIRCLES = 30, MOST_VARIABLES = 2 * MOST_CIRCLES + 1 };
static const double PENALTY = 3;

/* The container's radius, plus the penalty on every overlap and overhang. */
static int calcfg(int n, const double *x, double *f, double *g, void *radii) {
    const int count = n / 2;
    const double *y = x + count, *r = radii, radius = x[n - 1];
    double excess = 0, *gy = g + count;
    memset(g, 0, (size_t)n * sizeof *g);
    g[n - 1] = 1;
    for (int i = 0; i < count; i++) {
        const double out = sqrt(x[i] * x[i] + y[i] * y[i]) + 1e-300;
        if (out + r[i] > radius) {
            excess += out + r[i] - radius;
            g[i] += PENALTY / out * x[i], gy[i] += PENALTY / out * y[i], g[n - 1] -= PENALTY;
        }
        for (int j = 0; j < i; j++) {
            const double dx = x[i] - x[j], dy = y[i] - y[j], square = dx * dx + dy * dy, touch = r[i] + r[j];
            if (square >= touch * touch) continue;
            const double distance = sqrt(square) + 1e-300, push = PENALTY / distance;
            excess += touch - distance;
            g[i] -= push * dx, g[j] += push * dx, gy[i] -= push * dy, gy[j] += push * dy;
        }
    }
    *f = radius + PENALTY * excess;
    return 0;
}

/* Trades the places of two circles at most three ranks apart or, one time in five, puts one anywhere. */
static int move(int n, int64_t seed, double *x, void *user) {
    unsigned short state[3];
    memcpy(state, &seed, sizeof state);
    const int count = n / 2, i = (int)(count * erand48(state));
    const int jumps = erand48(state) < 0.2;
    int j = i;
    while (j == i || j < 0 || j >= count) j = i - 3 + (int)(7 * erand48(state));
    for (double *axis = x; axis <= x + count; axis += count) {
        const double place = axis[i];
        if (jumps) axis[i] = (2 * erand48(state) - 1) * x[n - 1];
        else axis[i] = axis[j], axis[j] = place;
    }
    (void)user;
    return 0;
}

/* The container's radius once the centres are spread until no two circles overlap. */
static double radius_without_overlap(int count, const double *x, const double *r) {
    const double *y = x + count;
    double spread = 1, radius = 0;
    for (int i = 0; i < count; i++)
        for (int j = 0; j < i; j++) spread = fmax(spread, (r[i] + r[j]) / hypot(x[i] - x[j], y[i] - y[j]));
    for (int i = 0; i < count; i++) radius = fmax(radius, spread * hypot(x[i], y[i]) + r[i]);
    return radius;
}

/* Collective. Gives the best packing's radius in the units of the radii 1 to n, and adds to `starts`. */
static double pack(int count, boxpack_move hop, double seconds, int seed, double *starts) {
    const int n = 2 * count + 1;
    const double unit = (count + 1) / 2.0, reach = sqrt(count);
    double radii[MOST_CIRCLES], x[MOST_VARIABLES], lower[MOST_VARIABLES], upper[MOST_VARIABLES];
    for (int i = 0; i < count; i++) radii[i] = (i + 1) / unit;
    for (int i = 0; i < n; i++) lower[i] = i < n - 1 ? -reach : reach, upper[i] = reach;
    boxpack_ralg_params params;
    boxpack_multistart_report report;
    boxpack_options *options;
    OK(boxpack_ralg_params_init(&params, sizeof params));
    OK(boxpack_multistart_report_init(&report, sizeof report));
    params.alpha = 3, params.epsx = 1e-4;
    OK(boxpack_options_create(&options));
    OK(boxpack_options_set_ralg_params(options, &params));
    OK(boxpack_options_set_time_limit(options, seconds));
    OK(boxpack_options_set_seed(options, seed));
    OK(boxpack_options_set_move(options, hop, NULL));
    OK(boxpack_multistart(MPI_COMM_WORLD, n, x, lower, upper, calcfg, NULL, radii, options, &report));
    boxpack_options_free(options);
    *starts += (double)report.starts;
    return unit * radius_without_overlap(count, x, radii);
}

int main(int argc, char **argv) {
    const struct { int count; double record; } cases[] = {{20, 58.40056747}, {MOST_CIRCLES, 104.5403638}};
    if (argc < 4) return fputs("usage: hopping SECONDS SEEDS [uniform] [hopping]\n", stderr), 2;
    const int seeds = atoi(argv[2]);
    int rank;
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    CHECK(rank == 0 || freopen("/dev/null", "w", stdout));
    for (int word = 3; word < argc; word++) {
        const boxpack_move hop = strcmp(argv[word], "hopping") == 0 ? move : NULL;
        CHECK(hop || strcmp(argv[word], "uniform") == 0);
        for (int at = 0; at < LENGTH(cases); at++) {
            double sum = 0, starts = 0;
            printf("%s, radii 1 to %d:", argv[word], cases[at].count);
            for (int seed = 1; seed <= seeds; seed++) {
                const double excess = pack(cases[at].count, hop, atof(argv[1]), seed, &starts) / cases[at].record - 1;
                printf(" %.2f%%", 100 * excess), fflush(stdout);
                sum += excess;
            }
            printf("; mean %.2f%% over the record, %.0f starts a run\n", 100 * sum / seeds, starts / seeds);
        }
    }
    return MPI_Finalize();
}
