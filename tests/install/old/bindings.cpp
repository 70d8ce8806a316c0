// With BINDINGS, a program of the MPI:: bindings that were removed in MPI 3. Otherwise one that knows nothing of them.
extern "C" {
#include <boxpack.h>
}
#include <mpi.h>

int main(int argc, char **argv) {
#ifdef BINDINGS
  MPI::Init(argc, argv);
  const MPI_Comm comm = MPI::COMM_WORLD;
#else
  MPI_Init(&argc, &argv);
  const MPI_Comm comm = MPI_COMM_WORLD;
#endif
  const double size = 2;
  boxpack_problem *problem;
  boxpack_result *result;
  if (boxpack_problem_create(1, 1, &size, &problem) || boxpack_solve(comm, problem, nullptr, &result)) return 1;
  MPI_Finalize();
  return boxpack_result_volume(result) > size;
}
