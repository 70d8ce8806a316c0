/* Succeeds if boxpack says that it was built for another MPI. */
#include <boxpack.h>
#include <stdio.h>

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  boxpack_result *result;
  double x = 0;
  const int solve = boxpack_solve(MPI_COMM_WORLD, NULL, NULL, &result);
  const int multistart = boxpack_multistart(MPI_COMM_WORLD, 1, &x, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
  puts(boxpack_last_error());
  MPI_Finalize();
  return solve != BOXPACK_ERROR_WRONG_MPI || multistart != BOXPACK_ERROR_WRONG_MPI;
}
