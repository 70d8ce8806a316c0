/* The library among a host's threads, signals, floating-point traps and structs of another version. */
#include "fixtures.h"

#include <fenv.h>
#include <pthread.h>
#include <signal.h>

enum { THREADS = 4 };

typedef struct {
    int number;
    const boxpack_problem *problem;
    uint64_t hash;
    pthread_t thread;
} lane;

static pthread_barrier_t all_have_failed;

static uint64_t lane_digest(const lane *own) {
    boxpack_options *options = options_for(own->number % 2, 6, 1 + own->number / 2);
    OK(boxpack_options_set_seed(options, own->number));
    const uint64_t hash = local_digest(own->problem, options) ^ local_minimum_digest(options);
    boxpack_options_free(options);
    return hash;
}

static void *run_lane(void *argument) {
    lane *own = argument;
    boxpack_problem *refused;
    char words[20];
    snprintf(words, sizeof words, "is %d;", -own->number);
    const int code = boxpack_problem_create(-own->number, 1, LOWER, &refused);
    pthread_barrier_wait(&all_have_failed);
    own->hash = lane_digest(own);
    FAILS(code, ARGUMENT, words);
    return NULL;
}

/* The first two threads share a problem, and the others have their own. */
static void threads(void) {
    boxpack_problem *problems[] = {irregular(LASTING), irregular(LASTING + 1), irregular(LASTING + 2)};
    lane lanes[THREADS];
    pthread_barrier_init(&all_have_failed, NULL, THREADS);
    for (int at = 0; at < THREADS; at++) {
        lanes[at] = (lane){.number = at, .problem = problems[at ? at - 1 : 0]};
        CHECK(pthread_create(&lanes[at].thread, NULL, run_lane, &lanes[at]) == 0);
    }
    for (int at = 0; at < THREADS; at++) {
        CHECK(pthread_join(lanes[at].thread, NULL) == 0 && lanes[at].hash == lane_digest(&lanes[at]));
    }
    CHECK(boxpack_last_error()[0] == 0);
    for (int at = 0; at < LENGTH(problems); at++) boxpack_problem_free(problems[at]);
}

static int dividing_by_zero(int n, const double *x, double *f, double *g, void *user) {
    volatile double zero = 0;
    ripples(n, x, f, g, user);
    *f = fmin(*f, 1 / zero);
    return 0;
}

/* As in a Fortran program built with -ffpe-trap=invalid,zero,overflow. */
static void floating_point_traps(void) {
    const int fatal = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
    boxpack_problem *problem = irregular(LASTING);
    double x[N];
    feenableexcept(fatal);
    const int enabled = fegetexcept();
    FAILS(boxpack_problem_set_gap(problem, NAN), ARGUMENT, "NaN");
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 6, 2);
        local_digest(problem, options);
        OK(boxpack_multistart_local(N, x, LOWER, UPPER, dividing_by_zero, NULL, NULL, options, NULL));
        boxpack_options_free(options);
    }
    CHECK(fegetexcept() == enabled && !fetestexcept(fatal));
    boxpack_problem_free(problem);
}

static void rounding_modes(void) {
    const int modes[] = {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    boxpack_problem *problem = irregular(LASTING);
    FOR_BOTH_METHODS(method) {
        boxpack_options *options = options_for(method, 3, 2);
        const uint64_t nearest = local_digest(problem, options) ^ local_minimum_digest(options);
        for (int at = 0; at < LENGTH(modes); at++) {
            fesetround(modes[at]);
            CHECK((local_digest(problem, options) ^ local_minimum_digest(options)) == nearest);
            CHECK(fegetround() == modes[at]);
        }
        fesetround(FE_TONEAREST);
        boxpack_options_free(options);
    }
    boxpack_problem_free(problem);
}

static uint64_t hash_of_signal_handlers(void) {
    uint64_t hash = 1;
    for (int number = 1; number < SIGRTMIN; number++) {
        struct sigaction action;
        if (sigaction(number, NULL, &action) == 0) hash = hash_of(hash, &action.sa_handler, sizeof action.sa_handler);
    }
    return hash;
}

static void signal_handlers(void) {
    const uint64_t before = hash_of_signal_handlers();
    local_digest(irregular(LASTING), options_for(AUTO, 4, 2));
    CHECK(hash_of_signal_handlers() == before);
}

/* Each struct is a block of exactly its size, so valgrind sees any access past its end. */
#define SHORTER(type, first_missing)                          \
    type *type##_old = malloc(offsetof(type, first_missing)); \
    OK(type##_init(type##_old, offsetof(type, first_missing)))

/* The compiler cannot know that the fields in use lie within the short blocks. */
#pragma GCC diagnostic ignored "-Warray-bounds"

static void older_structs(void) {
    SHORTER(boxpack_ralg_params, q1);
    SHORTER(boxpack_ralg_report, ncalls);
    SHORTER(boxpack_multistart_report, best_start);
    SHORTER(boxpack_verify_report, pair);
    boxpack_ralg_params params;
    boxpack_ralg_report report;
    OK(boxpack_ralg_params_init(&params, sizeof params));
    OK(boxpack_ralg_report_init(&report, sizeof report));
    CHECK(boxpack_ralg_params_old->h0 == params.h0);

    double x[N] = {1.3, 2.2, -3.4, 0.1}, same[N], by_default[N];
    memcpy(same, x, sizeof x), memcpy(by_default, x, sizeof x);
    boxpack_ralg_params_old->alpha = params.alpha = 3.5;
    OK(boxpack_ralg(N, x, ripples, NULL, boxpack_ralg_params_old, boxpack_ralg_report_old));
    OK(boxpack_ralg(N, same, ripples, NULL, &params, &report));
    OK(boxpack_ralg(N, by_default, ripples, NULL, NULL, NULL));
    CHECK(boxpack_ralg_report_old->f == report.f && boxpack_ralg_report_old->size < sizeof report);
    CHECK(memcmp(x, same, sizeof x) == 0 && memcmp(x, by_default, sizeof x) != 0);

    boxpack_options *options = options_for(AUTO, 9, 1);
    OK(boxpack_options_set_ralg_params(options, boxpack_ralg_params_old));
    OK(boxpack_multistart_local(N, x, LOWER, UPPER, ripples, NULL, NULL, options, boxpack_multistart_report_old));
    OK(boxpack_options_set_ralg_params(options, &params));
    OK(boxpack_multistart_local(N, same, LOWER, UPPER, ripples, NULL, NULL, options, NULL));
    CHECK(boxpack_multistart_report_old->starts == 9 && memcmp(x, same, sizeof x) == 0);

    boxpack_problem *problem;
    OK(boxpack_problem_create(1, 1, (double[]){4}, &problem));
    OK(boxpack_verify(problem, (double[]){2}, (double[]){0}, NULL, boxpack_verify_report_old));
    CHECK(boxpack_verify_report_old->wall == 1);
    boxpack_problem_free(problem);
    boxpack_options_free(options);
    free(boxpack_ralg_params_old), free(boxpack_ralg_report_old);
    free(boxpack_multistart_report_old), free(boxpack_verify_report_old);
}

static void newer_structs(void) {
    struct { boxpack_ralg_params known; double added; } params = {.added = 7};
    struct { boxpack_ralg_report known; double added; } report;
    double x[N] = {1.3, 2.2, -3.4, 0.1};
    OK(boxpack_ralg_params_init(&params.known, sizeof params));
    OK(boxpack_ralg_report_init(&report.known, sizeof report));
    report.added = 7;
    OK(boxpack_ralg(N, x, ripples, NULL, &params.known, &report.known));
    CHECK(params.added == 0 && report.added == 7 && report.known.size == sizeof report && report.known.itn > 0);
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(threads), SCENARIO(floating_point_traps), SCENARIO(older_structs),
                                  SCENARIO(newer_structs), SCENARIO(signal_handlers), SCENARIO(rounding_modes)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
