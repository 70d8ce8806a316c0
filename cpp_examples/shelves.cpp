// Lays out the units of a cylindrical module on its two round shelves, on all ranks: in balance, and as far from each
// other as they can be. Lengths are in millimetres and masses in kilograms. Usage: shelves [PICTURE.svg]
#include <algorithm>
#include <boxpack.hpp>
#include <cmath>
#include <iomanip>
#include <iostream>
#include <sstream>

namespace {

struct Unit {
  const char *name, *shape;
  double size[3], mass;
};

const std::vector<Unit> units = {
    {"tank", "cylinder", {340, 340, 260}, 38},    {"wheel", "cylinder", {230, 230, 110}, 9},
    {"wheel", "cylinder", {230, 230, 110}, 9},    {"wheel", "cylinder", {230, 230, 110}, 9},
    {"gyroscope", "cylinder", {180, 180, 150}, 5}, {"camera", "cylinder", {200, 200, 280}, 14},
    {"battery", "box", {300, 200, 160}, 22},      {"battery", "box", {300, 200, 160}, 22},
    {"computer", "box", {260, 220, 120}, 7},      {"converter", "box", {240, 160, 140}, 8},
    {"transmitter", "box", {200, 150, 100}, 4},   {"receiver", "box", {180, 140, 90}, 3}};
// The shelves are fixed discs, boxes 0 and 1, that keep 10 from the hull. A unit may lie on either.
const char *const hull = R"("objective": "cost", "containers": [{"size": [1000, 1000, 760], "shape": "cylinder"}],
  "gap": 20, "wall_gap": 10, "rotate": "upright", "balance": {"tolerance": [0.5, 0.5, null]}, "boxes": [
  {"name": "shelf", "shape": "cylinder", "size": [980, 980, 15], "weight": 6, "at": [10, 10, 10]},
  {"name": "shelf", "shape": "cylinder", "size": [980, 980, 15], "weight": 6, "at": [10, 10, 400]})";
const std::size_t shelves = 2;

boxpack::Problem module_problem() {
  std::ostringstream json;
  json << '{' << hull;
  for (const Unit &unit : units) {
    json << R"(, {"name": ")" << unit.name << R"(", "shape": ")" << unit.shape << R"(", "weight": )" << unit.mass
         << R"(, "size": [)" << unit.size[0] << ',' << unit.size[1] << ',' << unit.size[2]
         << R"(], "mount": [[0, "z+"], [1, "z+"]]})";
  }
  return boxpack::Problem::parse(json.str() + "]}");
}

// Every two units repel each other like charges, so the least cost is a sparse layout.
double crowding(const std::vector<double> &centers, const std::vector<double> &, std::vector<double> &g) {
  double cost = 0;
  std::fill(g.begin(), g.end(), 0.0);
  for (std::size_t i = 3 * shelves; i < centers.size(); i += 3) {
    for (std::size_t j = 3 * shelves; j < i; j += 3) {
      double square = 1;
      for (std::size_t k = 0; k < 3; k++) square += (centers[i + k] - centers[j + k]) * (centers[i + k] - centers[j + k]);
      const double energy = 1000 / std::sqrt(square);
      for (std::size_t k = 0; k < 3; k++) {
        g[i + k] -= energy * (centers[i + k] - centers[j + k]) / square;
        g[j + k] += energy * (centers[i + k] - centers[j + k]) / square;
      }
      cost += energy;
    }
  }
  return cost;
}

// Collective. True if the layout is valid, and as sparse as it should be.
bool lay_out(bool prints, const char *picture) {
  const boxpack::Problem problem = module_problem();
  boxpack::Options options;
  options.set_max_starts(24);
  const boxpack::Result result = boxpack::arrange(MPI_COMM_WORLD, problem, crowding, options);

  const std::vector<double> centers = result.centers();
  if (prints) {
    std::cout << std::fixed << std::setprecision(1) << "crowding: " << result.score() << "\n        unit      centre\n";
    for (std::size_t i = 0; i < units.size(); i++) {
      std::cout << std::setw(12) << units[i].name;
      for (std::size_t k = 0; k < 3; k++) std::cout << std::setw(8) << centers[3 * (shelves + i) + k];
      std::cout << '\n';
    }
    if (picture) result.draw(problem, picture);
  }
  return problem.verify_in_containers(result.packing()).valid && result.score() < 120;
}

}  // namespace

int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  int rank;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  bool right = false;
  try {
    right = lay_out(rank == 0, argc > 1 ? argv[1] : nullptr);
  } catch (const boxpack::Error &error) {
    std::cerr << "boxpack: " << error.what() << '\n';
  }
  MPI_Finalize();
  return right ? 0 : 1;
}
