// The C++ wrapper on several ranks: what goes wrong on one of them leaves none waiting.
#include "support.hpp"

using namespace boxpack;

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  const MPI_Comm world = MPI_COMM_WORLD;
  int rank, ranks;
  MPI_Comm_rank(world, &rank);
  MPI_Comm_size(world, &ranks);
  CHECK(ranks == 3);

  const Result rods = rank == 0 ? solve(world, Problem(1, {2, 4}), starts_by_paper(5)) : solve(world);
  CHECK(close_to(rods.volume(), 6));
  REFUSED("problem", solve(world));

  Options endless = starts_by_paper(1000000000);
  endless.set_progress([](const Result &) -> bool { throw Thrown{1}; });
  if (rank == 0) {
    RETHROWS(1, solve(world, Problem(2, {3, 1, 2, 2, 1, 3}), endless));
  } else {
    CHECK(solve(world).stop_reason() == StopReason::callback);
  }

  Vector x(2);
  const Starts square({-5, -5}, {5, 5});
  const auto throws_on_rank_1 = [&](const Vector &at, Vector &g) { return rank == 1 ? throw Thrown{2} : cone(at, g); };
  if (rank == 1) {
    RETHROWS(2, multistart(world, throws_on_rank_1, x, square, endless));
  } else {
    FAILS(BOXPACK_ERROR_CALLBACK, "", multistart(world, throws_on_rank_1, x, square, endless));
  }

  REFUSED(rank == 0 ? "upper has 1" : "lower", multistart(world, cone, x, rank == 0 ? Starts({0, 0}, {1}) : square));
  CHECK(multistart(world, cone, x, square, starts_by_paper(9)).starts == 9 && close_to(x[1], 2));
  MPI_Finalize();
}
