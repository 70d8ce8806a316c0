// Reads a problem file or a table, packs it on all ranks, and writes the result and a picture. The result is also the
// checkpoint, so a job that is killed leaves its best packing, and the next one carries on from it.
// Usage: mpirun -n 2 files PROBLEM RESULT PICTURE
#include <boxpack.hpp>
#include <fstream>
#include <iostream>

namespace {

// Only rank 0's problem and options count, so only it touches a file.
void lead(const std::string &problem_path, const std::string &result_path, const std::string &picture_path) {
  const auto problem = boxpack::Problem::read(problem_path);
  std::cerr << problem.notes();
  boxpack::Options options;
  options.set_time_limit(1).set_checkpoint(result_path);
  if (std::ifstream(result_path)) options.resume(boxpack::Result::read(result_path, problem));
  const auto result = boxpack::solve(MPI_COMM_WORLD, problem, options);
  result.draw(problem, picture_path);
  result.write(problem, result_path);
  std::cout << "score " << result.score() << '\n';
}

}  // namespace

int main(int argc, char **argv) {
  if (argc != 4) {
    std::cerr << "Usage: " << argv[0] << " PROBLEM RESULT PICTURE\n";
    return 2;
  }
  int rank;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  try {
    if (rank == 0) {
      lead(argv[1], argv[2], argv[3]);
    } else {
      boxpack::solve(MPI_COMM_WORLD);
    }
  } catch (const boxpack::Error &error) {
    std::cerr << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, 2);
  }
  return MPI_Finalize();
}
