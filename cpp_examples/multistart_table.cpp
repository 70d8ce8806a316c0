// A study of a multistart, as papers publish them: how many starts hit the record, and their mean and best.
// The problem puts circles of radii 1 to n in the least circle. Its variables are the centres and then that radius.
#include <algorithm>
#include <boxpack.hpp>
#include <cmath>
#include <cstdio>

namespace {

using Vector = std::vector<double>;

double outer_radius(const Vector &x, Vector &g) {
  std::fill(g.begin(), g.end(), 0.0);
  g.back() = 1;
  return x.back();
}

// Each circle lies inside the outer one, and apart from those before it.
void overlaps(const Vector &x, Vector &c, Vector &g) {
  std::size_t k = 0;
  for (std::size_t i = 0; i < x.size() / 2; i++) {
    for (std::size_t j = 0; j <= i; j++, k++) {
      double *slope = &g[k * x.size()];
      const bool is_wall = j == i;
      const double way[2] = {x[2 * i] - (is_wall ? 0 : x[2 * j]), x[2 * i + 1] - (is_wall ? 0 : x[2 * j + 1])};
      const double distance = std::max(std::hypot(way[0], way[1]), 1e-300);
      c[k] = is_wall ? distance + double(i + 1) - x.back() : double(i + j + 2) - distance;
      if (is_wall) slope[x.size() - 1] = -1;
      for (std::size_t axis = 0; axis < 2; axis++) {
        slope[2 * i + axis] = -way[axis] / distance;
        slope[2 * j + axis] = way[axis] / distance;
      }
    }
  }
}

// Collective. Prints one row, and gives the record.
double study(int circles, int starts, bool prints) {
  boxpack::Conditions conditions;
  conditions.constraints = overlaps;
  conditions.inequalities = circles * (circles + 1) / 2;

  // The observer runs on rank 0, and sees every start.
  std::vector<boxpack::RalgReport> ends;
  boxpack::Options options;
  options.set_max_starts(starts).set_observer([&](std::int64_t, const Vector &, const boxpack::RalgReport &end) {
    if (end.success) ends.push_back(end);
    return false;
  });

  Vector x(static_cast<std::size_t>(2 * circles + 1));
  const boxpack::Starts square(Vector(x.size(), -2.0 * circles), Vector(x.size(), 2.0 * circles));
  const auto record = boxpack::multistart_with(MPI_COMM_WORLD, outer_radius, x, square, conditions, options);

  int hits = 0;
  double mean = 0, iterations = 0, calls = 0;
  const double count = double(ends.size());
  for (const boxpack::RalgReport &end : ends) {
    hits += end.f <= record.f * (1 + 1e-6);
    mean += end.f / count, iterations += end.itn / count, calls += double(end.ncalls) / count;
  }
  if (prints) {
    std::printf("%7d %6d %6zu %5d %10.6f %10.6f %10.0f %6.0f %7.2f\n", circles, starts, ends.size(), hits, record.f, mean,
                iterations, calls, record.seconds);
  }
  return record.f;
}

}  // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank == 0) std::puts("circles starts solved  hits       best       mean iterations  calls seconds");
  bool right = false;
  try {
    // The two largest circles fill the diameter, and the others fit beside them.
    right = std::abs(study(4, 100, rank == 0) - 7) < 1e-5;
    for (int circles = 5; circles <= 8; circles++) study(circles, 100, rank == 0);
  } catch (const boxpack::Error &error) {
    std::fprintf(stderr, "boxpack: %s\n", error.what());
    right = false;
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
