// Lays out a satellite's bay on all ranks: a fixed tank, a duct kept clear, an offset centre of gravity, and the
// least moments of inertia. Lengths are in metres and masses in kilograms.
#include <boxpack.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>

namespace {

using Vector = std::vector<double>;

struct Unit {
  const char *name;
  double size[3], mass;
};

const std::vector<Unit> units = {
    {"tank", {0.40, 0.40, 0.45}, 60},    {"battery", {0.35, 0.25, 0.20}, 24},   {"computer", {0.30, 0.22, 0.12}, 7},
    {"wheels", {0.28, 0.28, 0.18}, 16},  {"transmitter", {0.25, 0.18, 0.10}, 5}, {"camera", {0.50, 0.24, 0.24}, 19},
    {"gyroscope", {0.16, 0.16, 0.14}, 4}, {"converter", {0.32, 0.20, 0.15}, 9}};
// The centre of gravity, from the middle of the bay.
const Vector target = {0.05, 0, -0.12};
// What the moment about each axis counts: the satellite turns most about the third.
const double importance[3] = {1, 1, 2};

// The weighted sum of the moments of inertia about the target, with each unit a solid box.
double inertia(const Vector &centers, const Vector &sizes, Vector &g) {
  double sum = 0;
  for (std::size_t at = 0; at < centers.size(); at++) {
    // Mass that lies out along one axis adds to the moments about the other two.
    const double factor = units[at / 3].mass * (importance[(at + 1) % 3] + importance[(at + 2) % 3]);
    const double arm = centers[at] - target[at % 3];
    sum += factor * (arm * arm + sizes[at] * sizes[at] / 12);
    g[at] = 2 * factor * arm;
  }
  return sum;
}

boxpack::Problem bay() {
  Vector sizes, masses;
  for (const Unit &unit : units) {
    sizes.insert(sizes.end(), unit.size, unit.size + 3);
    masses.push_back(unit.mass);
  }
  Vector at = {0.4, 0.3, 0};
  at.resize(sizes.size(), NAN);
  std::vector<boxpack::Turns> turns(units.size(), boxpack::Turns::any);
  turns[0] = boxpack::Turns::none;

  boxpack::Problem problem(3, sizes);
  problem.set_objective(boxpack::Objective::cost).add_container({1.2, 1.0, 0.8}, 1);
  problem.set_weights(masses).set_turns(turns).set_gap(0.02).set_fixed(at);
  problem.add_keep_out(0, {0, 0.72, 0.2}, {1.2, 0.1, 0.1});
  problem.set_balance({0.002, 0.002, 0.002}).set_balance_target(target);
  return problem;
}

// Collective. True if the layout is valid and as compact as it should be.
bool lay_out(bool prints) {
  const boxpack::Problem problem = bay();
  boxpack::Options options;
  options.set_max_starts(60);
  const boxpack::Result result = boxpack::arrange(MPI_COMM_WORLD, problem, inertia, options);

  const Vector centers = result.centers();
  if (prints) {
    std::cout << std::fixed << std::setprecision(3) << "weighted moments: " << result.score() << " kg m^2\n";
    for (std::size_t i = 0; i < units.size(); i++) {
      std::cout << std::setw(12) << units[i].name;
      for (std::size_t k = 0; k < 3; k++) std::cout << std::setw(8) << centers[3 * i + k];
      std::cout << '\n';
    }
  }
  return problem.verify(result.sides(), centers, result.sizes()).valid && result.score() < 33.5;
}

}  // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  bool right = false;
  try {
    right = lay_out(rank == 0);
  } catch (const boxpack::Error &error) {
    std::cerr << "boxpack: " << error.what() << '\n';
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
