/* One solve of generated boxes on all ranks, for scaling.sh. Rank 0 prints a line of NAME=VALUE words.
   Usage: scaling auto|paper BOXES seconds|starts LIMIT */
#include "fixtures.h"

static int note_first_packing(const boxpack_result *best, void *seconds) {
    if (isinf(*(double *)seconds) && isfinite(boxpack_result_volume(best))) {
        *(double *)seconds = boxpack_result_seconds(best);
    }
    return 0;
}

int main(int argc, char **argv) {
    int rank;
    CHECK(argc == 5);
    MPI_Init(&argc, &argv);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    const int method = strcmp(argv[1], "paper") == 0 ? PAPER : AUTO, is_timed = strcmp(argv[3], "seconds") == 0;
    boxpack_problem *problem = irregular(atoi(argv[2]));
    boxpack_options *options = options_for(method, is_timed ? 0 : atoi(argv[4]), 1);
    double first_packing = INFINITY;
    if (is_timed) OK(boxpack_options_set_time_limit(options, atof(argv[4])));
    OK(boxpack_options_set_progress(options, note_first_packing, &first_packing));

    boxpack_result *result;
    struct rusage usage;
    MPI_Barrier(MPI_COMM_WORLD);
    const double began = seconds_now(), cpu_before = (double)clock();
    OK(boxpack_solve(MPI_COMM_WORLD, problem, options, &result));
    double greatest[2] = {seconds_now() - began}, cpu = ((double)clock() - cpu_before) / CLOCKS_PER_SEC;
    getrusage(RUSAGE_SELF, &usage);
    greatest[1] = (double)usage.ru_maxrss * 1024 / 1e6;
    MPI_Allreduce(MPI_IN_PLACE, greatest, 2, MPI_DOUBLE, MPI_MAX, MPI_COMM_WORLD);
    MPI_Allreduce(MPI_IN_PLACE, &cpu, 1, MPI_DOUBLE, MPI_SUM, MPI_COMM_WORLD);

    if (rank == 0) {
        const long long starts = boxpack_result_starts(result);
        printf("starts=%lld seconds=%f cpu=%f megabytes=%f", starts, greatest[0], cpu, greatest[1]);
        if (isfinite(first_packing)) {
            printf(" first=%f hash=%llx", first_packing, (unsigned long long)digest(problem, result));
        }
        puts("");
    }
    return MPI_Finalize();
}
