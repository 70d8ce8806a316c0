// Lays out a 12U satellite on all ranks, for short cables and a small moment of inertia about its long axis. Its units
// have their own centres of mass and mounts, the hot ones are kept apart, and constraints limit the products of
// inertia. Lengths are in millimetres and masses in kilograms.
#include <algorithm>
#include <boxpack.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace {

using Vector = std::vector<double>;

struct Unit {
  const char *name;
  double size[3], mass, center_of_mass[3];
  const char *keys;
};

const std::vector<Unit> units = {
    {"deck", {220, 220, 4}, 0.5, {0, 0, 0}, R"("at": [0, 0, 150])"},
    {"thruster", {96, 96, 110}, 2.6, {0, 0, 14}, R"("at": [62, 62, 0], "class": "hot")"},
    {"telescope", {100, 100, 165}, 3.2, {6, 0, -22}, R"("mount": ["z+"], "rotate": "upright")"},
    {"battery", {92, 86, 42}, 1.3, {-7, 4, 0}, R"("mount": [[0, "z+"], [0, "z-"]], "rotate": "upright")"},
    {"computer", {96, 90, 20}, 0.3, {9, -5, -2}, R"("mount": [[0, "z+"], [0, "z-"]], "rotate": "upright")"},
    {"converter", {96, 90, 26}, 0.5, {-12, 8, -3}, R"("mount": [[0, "z+"]], "rotate": "upright", "class": "hot")"},
    {"wheels", {76, 76, 56}, 1.1, {5, 5, -6}, R"("mount": [[0, "z+"], "z-"], "rotate": "upright")"},
    {"transmitter", {24, 66, 90}, 0.4, {4, 0, 10}, R"("mount": ["x+"], "class": "hot")"},
    {"star tracker", {50, 88, 54}, 0.4, {0, 17, 0}, R"("mount": ["y-"])"}};
// A link's weight is the number of its cables.
const char *const bus = R"("objective": "cost", "containers": [[220, 220, 330]], "gap": 3,
  "balance": {"tolerance": [1, 1, 10]}, "apart": [["hot", "hot", 40]],
  "links": [[5, 3, 4], [5, 1, 2], [5, 4, 1], [5, 6, 2], [5, 7, 2], [4, 2, 3], [4, 6, 1], [4, 7, 2], [4, 8, 2]])";
// The greatest product of inertia, in kg mm^2, and the cable that is worth 1 kg mm^2 of the moment.
const double most_product = 200, cable_per_moment = 0.01;

// Each unit's centre of mass, from that of the satellite.
Vector arms(const boxpack::Poses &poses) {
  Vector points = poses.centers;
  double moments[3] = {0, 0, 0}, mass = 0;
  for (std::size_t at = 0; at < points.size(); at++) {
    const int edge = poses.turns[at];
    points[at] += (edge < 0 ? -1 : 1) * units[at / 3].center_of_mass[std::abs(edge) - 1];
    moments[at % 3] += units[at / 3].mass * points[at];
  }
  for (const Unit &unit : units) mass += unit.mass;
  for (std::size_t at = 0; at < points.size(); at++) points[at] -= moments[at % 3] / mass;
  return points;
}

// Constraint k is on the product of axis k and the next. A unit's own inertia is taken as that of a solid box.
double inertia(const boxpack::Poses &poses, Vector &g, Vector &c, Vector &cg) {
  const Vector arm = arms(poses);
  double moment = 0, products[3] = {0, 0, 0};
  for (std::size_t at = 0; at < arm.size(); at++) {
    const double mass = units[at / 3].mass;
    products[at % 3] += mass * arm[at] * arm[at - at % 3 + (at + 1) % 3];
    if (at % 3 == 2) continue;
    moment += mass * (arm[at] * arm[at] + poses.sizes[at] * poses.sizes[at] / 12);
    g[at] = 2 * cable_per_moment * mass * arm[at];
  }
  for (std::size_t k = 0; k < 3; k++) {
    c[k] = std::abs(products[k]) - most_product;
    for (std::size_t i = 0; i < units.size(); i++) {
      const std::size_t a = 3 * i + k, b = 3 * i + (k + 1) % 3;
      cg[k * g.size() + a] = std::copysign(units[i].mass, products[k]) * arm[b];
      cg[k * g.size() + b] = std::copysign(units[i].mass, products[k]) * arm[a];
    }
  }
  return cable_per_moment * moment;
}

boxpack::Problem satellite() {
  std::ostringstream json;
  const auto list = [&](const double *three) { json << '[' << three[0] << ',' << three[1] << ',' << three[2] << "],"; };
  json << '{' << bus << R"(, "boxes": [)";
  for (const Unit &unit : units) {
    json << (&unit == &units[0] ? "" : ",") << R"({"name": ")" << unit.name << R"(", "size": )";
    list(unit.size);
    json << R"("center_of_mass": )";
    list(unit.center_of_mass);
    json << R"("weight": )" << unit.mass << ',' << unit.keys << '}';
  }
  return boxpack::Problem::parse(json.str() + "]}");
}

// Collective. True if the layout is valid, keeps the limits, and is as good as it should be.
bool lay_out(bool prints) {
  const boxpack::Problem problem = satellite();
  boxpack::Options options;
  options.set_max_starts(60);
  const boxpack::Result result = boxpack::arrange_constrained(MPI_COMM_WORLD, problem, 3, inertia, options);

  const boxpack::Poses poses = {result.centers(), result.sizes(), result.turns()};
  Vector g(poses.centers.size()), c(3), cg(3 * g.size());
  const double cost = inertia(poses, g, c, cg);
  if (prints) {
    std::cout << std::fixed << std::setprecision(1) << "cables: " << result.score() - cost << " mm\nmoment: "
              << cost / cable_per_moment << " kg mm^2\nproducts:";
    for (const double excess : c) std::cout << ' ' << excess + most_product;
    std::cout << " kg mm^2\n        unit      centre                turn\n";
    for (std::size_t i = 0; i < units.size(); i++) {
      std::cout << std::setw(12) << units[i].name;
      for (std::size_t k = 0; k < 3; k++) std::cout << std::setw(8) << poses.centers[3 * i + k];
      for (std::size_t k = 0; k < 3; k++) std::cout << std::setw(4) << poses.turns[3 * i + k];
      std::cout << '\n';
    }
  }
  const bool keeps_limits = *std::max_element(c.begin(), c.end()) <= 0;
  return problem.verify_in_containers(result.packing()).valid && keeps_limits && result.score() < 3600;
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
