/* Problems, functions and measures that the tests' C programs share. */
#ifndef FIXTURES_H
#define FIXTURES_H

#include <math.h>
#include <sys/resource.h>
#include <time.h>

#include "check.h"

#define AUTO BOXPACK_METHOD_AUTO
#define PAPER BOXPACK_METHOD_PAPER
#define FOR_BOTH_METHODS(method) for (int method = AUTO; method <= PAPER; method++)

/* Too many boxes for a proof of optimality, so a run on them lasts until it is stopped. */
enum { LASTING = 24 };

static inline double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The paper's table 1: 4368 without balance, and 4452 balanced with unit weights. */
static inline boxpack_problem *table1(double scale, int balanced) {
    double sizes[] = {8, 25, 6, 20, 10, 5, 7, 16, 3, 12, 15, 6};
    const double weights[] = {1, 1, 1, 1}, tolerance[] = {1e-6 * scale, 1e-6 * scale, 1e-6 * scale};
    boxpack_problem *problem;
    for (int at = 0; at < LENGTH(sizes); at++) sizes[at] *= scale;
    OK(boxpack_problem_create(3, 4, sizes, &problem));
    if (balanced) {
        OK(boxpack_problem_set_weights(problem, weights));
        OK(boxpack_problem_set_balance(problem, tolerance));
    }
    return problem;
}

static inline void fill_with_edges(double *sizes, int length) {
    uint64_t state = (uint64_t)length;
    for (int at = 0; at < length; at++) {
        state = state * 6364136223846793005u + 1442695040888963407u;
        sizes[at] = 1 + 9 * ldexp((double)(state >> 11), -53);
    }
}

/* Balanced boxes in three dimensions, with edges from 1 to 10. */
static inline boxpack_problem *irregular(int count) {
    const double tolerance[] = {1e-6, 1e-6, 1e-6};
    double *sizes = malloc(3 * (size_t)count * sizeof *sizes);
    boxpack_problem *problem;
    CHECK(sizes);
    fill_with_edges(sizes, 3 * count);
    OK(boxpack_problem_create(3, count, sizes, &problem));
    OK(boxpack_problem_set_balance(problem, tolerance));
    free(sizes);
    return problem;
}

/* With 0 starts the run has no limit at all. */
static inline boxpack_options *options_for(int method, int64_t starts, int threads) {
    boxpack_options *options;
    OK(boxpack_options_create(&options));
    OK(boxpack_options_set_method(options, method));
    OK(boxpack_options_set_threads(options, threads));
    OK(starts ? boxpack_options_set_max_starts(options, starts) : boxpack_options_set_time_limit(options, INFINITY));
    return options;
}

static inline boxpack_ralg_params few_iterations(void) {
    boxpack_ralg_params params;
    OK(boxpack_ralg_params_init(&params, sizeof params));
    params.maxitn = 2;
    return params;
}

static inline uint64_t hash_of(uint64_t hash, const void *bytes, size_t length) {
    for (size_t at = 0; at < length; at++) hash = (hash ^ ((const unsigned char *)bytes)[at]) * 1099511628211u;
    return hash;
}

/* Verifies the result's packing, frees the result, and gives a hash of all in it but the times. */
static inline uint64_t digest(const boxpack_problem *problem, boxpack_result *result) {
    const size_t length = (size_t)boxpack_result_count(result) * (size_t)boxpack_result_dim(result);
    const double figures[] = {boxpack_result_volume(result), boxpack_result_lower_bound(result),
                              (double)boxpack_result_starts(result), boxpack_result_status(result),
                              boxpack_result_stop_reason(result)};
    double sides[BOXPACK_MAX_DIM], *boxes = malloc(2 * length * sizeof *boxes);
    boxpack_verify_report report;
    CHECK(boxes && boxpack_result_count(result) == boxpack_problem_count(problem));
    OK(boxpack_result_sides(result, sides));
    OK(boxpack_result_centers(result, boxes));
    OK(boxpack_result_sizes(result, boxes + length));
    OK(boxpack_verify_report_init(&report, sizeof report));
    OK(boxpack_verify(problem, sides, boxes, boxes + length, &report));
    CHECK(report.valid);
    const uint64_t hash = hash_of(hash_of(1, figures, sizeof figures), boxes, 2 * length * sizeof *boxes);
    free(boxes);
    boxpack_result_free(result);
    return hash;
}

static inline uint64_t local_digest(const boxpack_problem *problem, const boxpack_options *options) {
    boxpack_result *result;
    OK(boxpack_solve_local(problem, options, &result));
    return digest(problem, result);
}

enum { N = 4 };
static const double LOWER[N] = {-9, -9, -9, -9}, UPPER[N] = {9, 9, 9, 9};

/* Nonsmooth, with a local minimum at every whole point, and the global one, 0, at the origin. */
static inline int ripples(int n, const double *x, double *f, double *g, void *user) {
    (void)user;
    *f = 0;
    for (int i = 0; i < n; i++) {
        const double offset = x[i] - round(x[i]);
        *f += 0.1 * fabs(x[i]) + fabs(offset);
        g[i] = copysign(0.1, x[i]) + copysign(1, offset);
    }
    return 0;
}

/* The boxes of table 1 in a given container, for a caller's own cost. */
static inline boxpack_problem *bay(void) {
    const double sides[] = {40, 40, 30};
    boxpack_problem *problem = table1(1, 1);
    OK(boxpack_problem_add_container(problem, sides, 1, 1));
    OK(boxpack_problem_set_objective(problem, BOXPACK_OBJECTIVE_COST));
    return problem;
}

static inline int inertia(int dim, int count, const double *centers, const double *sizes, double *f, double *g,
                          void *user) {
    (void)sizes, (void)user;
    *f = 0;
    for (int at = 0; at < dim * count; at++) {
        *f += centers[at] * centers[at];
        g[at] = 2 * centers[at];
    }
    return 0;
}

static inline boxpack_multistart_report fresh_report(void) {
    boxpack_multistart_report report;
    OK(boxpack_multistart_report_init(&report, sizeof report));
    return report;
}

/* A hash of a multistart's point and of all in its report but the times. */
static inline uint64_t minimum_digest(const double x[N], boxpack_multistart_report report) {
    report.seconds = report.seconds_to_best = 0;
    return hash_of(hash_of(1, x, N * sizeof *x), &report, sizeof report);
}

static inline uint64_t local_minimum_digest(const boxpack_options *options) {
    boxpack_multistart_report report = fresh_report();
    double x[N];
    OK(boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, options, &report));
    return minimum_digest(x, report);
}

/* Lets the address space grow by this many bytes from now on. A negative number lifts the cap. */
static inline void cap_memory(long bytes) {
    struct rlimit limit;
    CHECK(getrlimit(RLIMIT_AS, &limit) == 0);
    limit.rlim_cur = limit.rlim_max;
    if (bytes >= 0) {
        long pages;
        FILE *statm = fopen("/proc/self/statm", "r");
        CHECK(statm && fscanf(statm, "%ld", &pages) == 1 && fclose(statm) == 0);
        limit.rlim_cur = (rlim_t)(pages * sysconf(_SC_PAGESIZE) + bytes);
    }
    CHECK(setrlimit(RLIMIT_AS, &limit) == 0);
}

#endif
