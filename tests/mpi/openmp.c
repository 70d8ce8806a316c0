/* A host whose OpenMP runtime has bound the calling thread to one core. It runs with OMP_PROC_BIND=true, and
   with the number of cores that it may use in CORES. */
#include "fixtures.h"

#include <omp.h>
#include <pthread.h>
#include <sched.h>

static pthread_t caller;
static _Atomic int cores_of_a_worker;

static int own_cores(void) {
    cpu_set_t set;
    CHECK(sched_getaffinity(0, sizeof set, &set) == 0);
    return CPU_COUNT(&set);
}

static int noting_cores(int n, const double *x, double *f, double *g, void *user) {
    if (pthread_equal(pthread_self(), caller)) CHECK(own_cores() == 1);
    else cores_of_a_worker = own_cores();
    return ripples(n, x, f, g, user);
}

static int until_a_worker_has_run(int n, const double *x, const boxpack_multistart_report *report, void *user) {
    (void)n, (void)x, (void)report, (void)user;
    return cores_of_a_worker > 0;
}

static void before_a_parallel_region(void) {
    caller = pthread_self();
    CHECK(own_cores() == 1);
    /* Every core is asked for only where that is more than one. */
    for (int threads = 2; threads >= (atoi(getenv("CORES")) > 1 ? 0 : 2); threads -= 2) {
        boxpack_options *options = options_for(AUTO, 0, threads);
        double x[N];
        cores_of_a_worker = 0;
        OK(boxpack_options_set_time_limit(options, 60));
        OK(boxpack_options_set_multistart_progress(options, until_a_worker_has_run, NULL));
        OK(boxpack_multistart_local(N, x, LOWER, UPPER, noting_cores, NULL, NULL, options, NULL));
        CHECK(cores_of_a_worker == omp_get_num_places() && own_cores() == 1);
        boxpack_options_free(options);
    }
}

static void after_a_parallel_region(void) {
#pragma omp parallel
    CHECK(own_cores() == 1);
    before_a_parallel_region();
}

int main(int argc, char **argv) {
    const scenario scenarios[] = {SCENARIO(before_a_parallel_region), SCENARIO(after_a_parallel_region)};
    run_scenario(scenarios, LENGTH(scenarios), argv[argc - 1]);
    return 0;
}
