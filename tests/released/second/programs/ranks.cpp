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

  Problem row(1, {2, 2});
  row.set_objective(Objective::cost).add_container({10}, 1);
  const auto inertia = [](const double *centers, const double *, double *g) {
    g[0] = 2 * centers[0], g[1] = 2 * centers[1];
    return centers[0] * centers[0] + centers[1] * centers[1];
  };
  Options brief, lasting;
  brief.set_max_starts(6);
  lasting.set_max_starts(1000000000);
  CHECK(close_to((rank == 0 ? arrange(world, row, inertia, brief) : arrange(world, inertia)).score(), 2));
  CHECK(close_to(arrange_local(row, inertia, brief).score(), 2));
  REFUSED("g has 0 entries", arrange_local(row, [](const Vector &, const Vector &, Vector &g) { return g.clear(), 0; }));
  if (rank == 1) {
    RETHROWS(3, arrange(world, [](const Vector &, const Vector &, Vector &) -> double { throw Thrown{3}; }));
  } else {
    FAILS(BOXPACK_ERROR_CALLBACK, "on rank 1", arrange(world, row, inertia, lasting));
  }
  MPI_Finalize();
}
