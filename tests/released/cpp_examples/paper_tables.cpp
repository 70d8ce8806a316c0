// Packs the two examples of Berezovskyi, Lykhovyd and Stetsyuk (2023) on all ranks, and checks the volumes.
#include <boxpack.hpp>
#include <iostream>

namespace {

// Collective. True if the packing is valid, with a volume from `least` to `most`.
bool pack(const char *title, const boxpack::Problem &problem, double least, double most) {
  const double target = most * (1 + 1e-9);
  boxpack::Options options;
  options.set_target(target).set_time_limit(120);
  const boxpack::Result result = boxpack::solve(MPI_COMM_WORLD, problem, options);

  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) std::cout << title << ": volume " << result.volume() << '\n';
  const bool valid = problem.verify(result.sides(), result.centers()).valid;
  return valid && result.volume() >= least * (1 - 1e-6) && result.volume() <= target;
}

bool pack_tables() {
  const std::vector<double> tolerance(3, 1e-6);

  boxpack::Problem first(3, {8, 25, 6, 20, 10, 5, 7, 16, 3, 12, 15, 6});
  bool right = pack("table 1, no balance", first, 4368, 4368);
  first.set_balance(tolerance).set_weights({1, 1, 1, 1});
  right &= pack("table 1, unit weights", first, 4452, 4452);

  boxpack::Problem second(3, {4, 5, 1.5, 2, 7, 1.5, 2, 7,  1.5, 6, 4,  1.5, 6, 4,  1.5,
                              3, 4, 1.5, 3, 4, 1.5, 2, 12, 1.5, 2, 12, 1.5, 2, 12, 1.5});
  right &= pack("table 2, no balance", second, 288, 288);
  second.set_balance(tolerance);
  right &= pack("table 2, weight = volume", second, 288, 288);
  second.set_weights(std::vector<double>(10, 1));
  right &= pack("table 2, unit weights", second, 288, 298.89);
  return right;
}

}  // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  bool right = false;
  try {
    right = pack_tables();
  } catch (const boxpack::Error &error) {
    std::cerr << "boxpack: " << error.what() << '\n';
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
