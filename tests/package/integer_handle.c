/* Solves on a communicator of the program's own, by its integer handle under the standard ABI. */
#include <boxpack.h>
#include <stdio.h>

int main(void) {
  MPI_Comm own;
  boxpack_result *result;
  MPI_Init(NULL, NULL);
  MPI_Comm_dup(MPI_COMM_WORLD, &own);
  const int code = boxpack_solve_f(MPI_Comm_toint(own), NULL, NULL, &result);
  printf("code %d: %s\n", code, boxpack_last_error());
  return MPI_Finalize();
}
