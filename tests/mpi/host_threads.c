/* Two threads of each rank solve at once, each on a communicator of its own. */
#include "ranks.h"

#include <pthread.h>

typedef struct {
    MPI_Comm comm;
    int method;
    pthread_t thread;
} lane;

static void *solve_in_lane(void *argument) {
    const lane *own = argument;
    boxpack_problem *problem = irregular(LASTING + own->method);
    boxpack_options *options = options_for(own->method, 5, 1);
    const uint64_t expected = local_digest(problem, options);
    for (int turn = 0; turn < 3; turn++) CHECK(digest(problem, solved(own->comm, problem, options)) == expected);
    boxpack_options_free(options);
    boxpack_problem_free(problem);
    return NULL;
}

int main(void) {
    lane lanes[] = {{.method = AUTO}, {.method = PAPER}};
    start_mpi(MPI_THREAD_MULTIPLE);
    FOR_BOTH_METHODS(at) MPI_Comm_dup(WORLD, &lanes[at].comm);
    FOR_BOTH_METHODS(at) CHECK(pthread_create(&lanes[at].thread, NULL, solve_in_lane, &lanes[at]) == 0);
    FOR_BOTH_METHODS(at) CHECK(pthread_join(lanes[at].thread, NULL) == 0);
    return MPI_Finalize();
}
