/*
 * Reads a problem file or a table, packs it on all ranks, and writes the result and a picture. The result is also the
 * checkpoint, so a job that is killed leaves its best packing, and the next one carries on from it.
 * Usage: mpirun -n 2 files PROBLEM RESULT PICTURE [SECONDS]
 */
#include <boxpack.h>
#include <stdio.h>
#include <stdlib.h>

static void check(int code) {
  if (code != BOXPACK_OK) {
    fprintf(stderr, "%s\n", boxpack_last_error());
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
}

int main(int argc, char **argv) {
  boxpack_problem *problem = NULL;
  boxpack_options *options = NULL;
  boxpack_result *earlier = NULL, *result = NULL;
  int rank;
  if (argc != 4 && argc != 5) {
    fprintf(stderr, "Usage: %s PROBLEM RESULT PICTURE [SECONDS]\n", argv[0]);
    return 2;
  }
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);

  /* Only rank 0's problem and options count, so only it touches a file. */
  if (rank == 0) {
    check(boxpack_problem_read(argv[1], NULL, &problem));
    fputs(boxpack_problem_notes(problem), stderr);
    check(boxpack_options_create(&options));
    check(boxpack_options_set_time_limit(options, argc == 5 ? atof(argv[4]) : 2));
    check(boxpack_options_set_checkpoint(options, argv[2]));
    if (boxpack_result_read(argv[2], problem, &earlier) == BOXPACK_OK) check(boxpack_options_resume(options, earlier));
  }
  check(boxpack_solve(MPI_COMM_WORLD, problem, options, &result));
  const int status = boxpack_result_status(result);
  const int has_packing = status == BOXPACK_STATUS_OPTIMAL || status == BOXPACK_STATUS_FEASIBLE;
  if (rank == 0 && has_packing) {
    check(boxpack_result_write(result, problem, argv[2]));
    if (boxpack_result_container_count(result) > 0) check(boxpack_result_draw(result, problem, argv[3]));
    printf("score %g\n", boxpack_result_score(result));
  } else if (rank == 0) {
    fprintf(stderr, "%s\n", boxpack_result_message(result));
  }

  boxpack_result_free(result);
  boxpack_result_free(earlier);
  boxpack_options_free(options);
  boxpack_problem_free(problem);
  MPI_Finalize();
  return !has_packing;
}
