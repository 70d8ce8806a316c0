// Balanced packing of circles in the smallest circle, by exact penalties and basin hopping.
// The variables are each circle's centre, then the container's radius.
#include <algorithm>
#include <boxpack.hpp>
#include <cmath>
#include <iostream>
#include <random>

namespace {

struct Circle {
  double radius, weight;
};
using Circles = std::vector<Circle>;
using Vector = std::vector<double>;

// The sum of the violations of walls, pairs and balance. Writes its subgradient to `g`.
double violation(const Circles &circles, const Vector &x, Vector &g) {
  std::fill(g.begin(), g.end(), 0.0);
  double sum = 0, weight = 0, moment[2] = {0, 0};
  for (std::size_t i = 0; i < circles.size(); i++) {
    const double from_center = std::max(std::hypot(x[2 * i], x[2 * i + 1]), 1e-300);
    const double outside = from_center + circles[i].radius - x.back();
    if (outside > 0) {
      sum += outside;
      for (std::size_t k = 0; k < 2; k++) g[2 * i + k] += x[2 * i + k] / from_center;
      g.back() -= 1;
    }
    for (std::size_t j = 0; j < i; j++) {
      const double apart[2] = {x[2 * i] - x[2 * j], x[2 * i + 1] - x[2 * j + 1]};
      const double distance = std::max(std::hypot(apart[0], apart[1]), 1e-300);
      const double overlap = circles[i].radius + circles[j].radius - distance;
      if (overlap <= 0) continue;
      sum += overlap;
      for (std::size_t k = 0; k < 2; k++) {
        g[2 * i + k] -= apart[k] / distance;
        g[2 * j + k] += apart[k] / distance;
      }
    }
    weight += circles[i].weight;
    for (std::size_t k = 0; k < 2; k++) moment[k] += circles[i].weight * x[2 * i + k];
  }
  for (std::size_t k = 0; k < 2 && weight > 0; k++) {
    sum += std::abs(moment[k]) / weight;
    for (std::size_t i = 0; i < circles.size(); i++) {
      g[2 * i + k] += std::copysign(circles[i].weight / weight, moment[k]);
    }
  }
  return sum;
}

// Leads to a neighbouring packing: two circles trade places or, one time in five, one goes anywhere.
void hop(std::int64_t seed, Vector &x) {
  std::mt19937_64 random(static_cast<std::uint64_t>(seed));
  std::uniform_real_distribution<double> anywhere(-x.back(), x.back());
  const std::size_t count = x.size() / 2, i = random() % count, j = (i + 1 + random() % (count - 1)) % count;
  const bool jumps = random() % 5 == 0;
  for (std::size_t k = 0; k < 2; k++) {
    if (jumps) x[2 * i + k] = anywhere(random);
    else std::swap(x[2 * i + k], x[2 * j + k]);
  }
}

// Collective. True if the packing is valid and has the expected radius.
bool pack(const char *title, const Circles &circles, double expected) {
  const double penalty = 10;
  const auto calcfg = [&](const Vector &x, Vector &g) -> double {
    const double f = x.back() + penalty * violation(circles, x, g);
    for (double &slope : g) slope *= penalty;
    g.back() += 1;
    return f;
  };

  double reach = 0;
  for (const Circle &circle : circles) reach += circle.radius;
  const std::size_t n = 2 * circles.size() + 1;
  const boxpack::Starts starts(Vector(n, -reach), Vector(n, reach));

  boxpack::RalgParams params;
  params.epsx = 1e-9;
  boxpack::Options options;
  options.set_max_starts(1000).set_ralg_params(params).set_move(hop);
  // Only rank 0 sees the ends of the starts.
  Vector ends;
  options.set_observer([&](std::int64_t, const Vector &, const boxpack::RalgReport &end) {
    ends.push_back(end.f);
    return false;
  });

  Vector x(n), g(n);
  const boxpack::MultistartReport report = boxpack::multistart(MPI_COMM_WORLD, calcfg, x, starts, options);

  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  const auto hits = std::count_if(ends.begin(), ends.end(), [&](double f) { return f < report.f + 1e-5; });
  if (rank == 0) {
    std::cout << title << ": radius " << x.back() << ", reached by " << hits << " of " << report.starts << " starts\n";
  }
  return violation(circles, x, g) < 1e-6 && std::abs(x.back() - expected) < 1e-5;
}

}  // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  bool right = false;
  try {
    // Six circles about a seventh.
    right = pack("seven equal circles", Circles(7, Circle{1, 1}), 3);
    // Without balance 3 would do. With it, the light circle's centre lies 3 * 4 / 5 from the middle.
    right &= pack("a heavy and a light circle", {{2, 4}, {1, 1}}, 3.4);
    // With no weights there is no balance.
    Circles growing;
    for (double radius = 1; radius <= 8; radius++) growing.push_back({radius, 0});
    right &= pack("radii 1 to 8", growing, 16.221747);
  } catch (const boxpack::Error &error) {
    std::cerr << "boxpack: " << error.what() << '\n';
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
