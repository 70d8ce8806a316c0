// The C++ wrapper's objectives, containers and rules of loading.
#include <algorithm>

#include "support.hpp"

using namespace boxpack;

namespace {

// Three squares. Box 1 stands on box 0 in a large container, and box 2 fills a small one.
const Packing stacked = {{0, 1}, {4, 4, 2, 2}, {0, 0, 1}, {-1, -1, -1, 1, 0, 0}, Vector(6, 2), {0, 1, 0}};

Problem squares() {
  Problem problem(2, stacked.sizes);
  problem.set_objective(Objective::containers).set_weights({1, 3, 5}).set_support(1);
  problem.add_container({4, 4}, 1, 30).add_container({2, 2}, BOXPACK_UNLIMITED, 11);
  return problem;
}

Verdict verdict(const Problem &problem) { return problem.verify_in_containers(stacked); }

void rules() {
  CHECK(verdict(squares()).valid && close_to(verdict(squares()).score, 41));
  CHECK(close_to(verdict(squares().set_objective(Objective::value).set_values({1, 10, 100})).score, 111));
  CHECK(close_to(verdict(squares().set_payload(1, 4)).payload, 1));
  CHECK(close_to(verdict(squares().add_keep_out(0, {1.75, 0}, {1, 4})).wall, 0.25));
  CHECK(close_to(verdict(squares().set_axis_gaps({9, 0.5})).pair, 0.5));
  CHECK(close_to(verdict(squares().set_axis_wall_gaps({0, 0, 0, 0.75, 0, 0})).wall, 0.75));
  CHECK(close_to(verdict(squares().set_fixed({NAN, NAN, NAN, 1.5, NAN, NAN})).fixed, 0.5));
  CHECK(close_to(verdict(squares().set_max_loads({1, 0, INFINITY})).load, 2));
  CHECK(close_to(verdict(squares().set_balance({0, INFINITY}).set_balance_target({1, 0})).balance, 2));
  CHECK(verdict(squares().set_stops({1, 2, 0})).fault.find("in the way") != std::string::npos);
  REFUSED("links need the objective links", verdict(squares().add_link(0, 1, 1)));
  CHECK(solve_local(Problem(2, {1, 3}).set_vertical({true, false})).sizes() == Vector{3, 1});

  Packing hurried = stacked;
  hurried.steps = {1, 0, 0};
  CHECK(!squares().verify_in_containers(hurried).valid);
  hurried.steps = {}, hurried.sizes = {};
  CHECK(squares().verify_in_containers(hurried).valid);
}

void wrong_lengths() {
  const Vector one = {1}, two = {1, 1};
  REFUSED("sides has 1", squares().add_container(one, 1));
  REFUSED("at has 1", squares().add_keep_out(0, one, two));
  REFUSED("size has 1", squares().add_keep_out(0, two, one));
  REFUSED("target has 1", squares().set_balance_target(one));
  REFUSED("gaps has 1", squares().set_axis_gaps(one));
  REFUSED("gaps has 2 entries; it needs 6", squares().set_axis_wall_gaps(two));
  REFUSED("vertical has 1", squares().set_vertical({true}));
  REFUSED("values has 2", squares().set_values(two));
  REFUSED("loads has 2", squares().set_max_loads(two));
  REFUSED("stops has 2", squares().set_stops({1, 2}));
  REFUSED("at has 2", squares().set_fixed(two));

  for (const auto member : {&Packing::sides, &Packing::centers, &Packing::sizes}) {
    Packing cut = stacked;
    (cut.*member).pop_back();
    REFUSED("entries; it needs", squares().verify_in_containers(cut));
    REFUSED("entries; it needs", Options().set_start_in_containers(cut));
  }
  for (const auto member : {&Packing::types, &Packing::container_of, &Packing::steps}) {
    Packing cut = stacked;
    (cut.*member).pop_back();
    REFUSED("entries; it needs", squares().verify_in_containers(cut));
  }
  REFUSED("container_of has 0", Options().set_start_in_containers(Packing()));
}

void files() {
  Problem problem = Problem::parse("name,length,width,fragile\nglass,2,2,yes\n", R"({"unit": "cm"})");
  CHECK(problem.notes().find("warning: what is fragile") == 0);
  problem.apply(R"({"support": 1})").write("cpp.json");
  CHECK(Problem::read("cpp.json").json() == problem.json() && problem.notes().empty());
  const Result result = solve_local(problem, Options().set_checkpoint("cpp-kept.json").set_checkpoint(""));
  FAILS(BOXPACK_ERROR_FILE, "No such file", Result::read("cpp-kept.json", problem));
  CHECK(result.survey(problem).loading_lengths.at(0) == 2 && result.survey(problem).free_sizes.size() == 2);
  result.write(problem, "cpp.csv");
  CHECK(Result::read("cpp.csv", problem).json(problem) == result.json(problem));
  result.write(problem, "cpp-loaded.json");
  CHECK(Problem::read("cpp-loaded.json").json().find("container 1") != std::string::npos);
  CHECK(problem.keep("cpp-loaded.json", {0}).json().find("\"at\"") == std::string::npos);
  CHECK(problem.keep("cpp-loaded.json").json().find("\"at\":[0,0]") != std::string::npos);
  REFUSED("holds a NUL", problem.apply(std::string("{}\0x", 4)));
}

void observer() {
  const Problem problem(2, {1, 3, 2, 5, 7, 2});
  Options options = starts_by_paper(5);
  Vector scores;
  options.set_seed(7).set_strict(true).set_packing_observer([&](const std::string &strategy, const StartReport &start) {
    CHECK(strategy == "r-algorithm" && start.itn > 0);
    scores.push_back(start.score);
    return false;
  });
  const Result result = solve_local(problem, options);
  CHECK(scores.size() == 5 && *std::min_element(scores.begin(), scores.end()) == result.score());
  CHECK(result.version() == boxpack_version() && result.method() == Method::paper && result.seed() == 7);
  CHECK(result.ranks() == 1 && result.threads() == 1);
  options.set_packing_observer([](const std::string &, const StartReport &) -> bool { throw Thrown{3}; });
  RETHROWS(3, solve_local(problem, options));
  REFUSED("would ignore the move", solve_local(problem, options.set_move([](std::int64_t, Vector &) {})));
}

// The box's mass is off its middle, so the balance needs a half turn. A constraint holds the box back from the wall.
void constraints() {
  Problem problem = Problem::parse(R"({"objective": "cost", "containers": [[6, 2]],
    "balance": {"tolerance": [null, 0.1], "target": [0, -0.5]},
    "boxes": [{"size": [4, 2], "center_of_mass": [0, 0.5], "rotate": "any"}]})");
  const auto cost = [](const Poses &poses, Vector &g, Vector &c, Vector &cg) {
    c = {-1, 0.25 * poses.turns[0] - poses.centers[0]};
    g[0] += 1, cg[cg.size() - 2] -= 1;
    return poses.centers[0];
  };
  Options options;
  options.set_max_starts(8);
  Packing packing = arrange_constrained_local(problem, 2, cost, options).packing();
  CHECK(packing.turns == std::vector<int>{-1, -2});
  CHECK(packing.centers[0] >= -0.25 && close_to(packing.centers[0], -0.25));
  CHECK(problem.verify_in_containers(packing).valid);
  CHECK(arrange_constrained_local(problem, 2, cost, options.set_start_in_containers(packing)).turns() == packing.turns);
  REFUSED("c has 2 entries; it needs 1", arrange_constrained_local(problem, 1, cost, options));
  RETHROWS(3, arrange_constrained_local(problem, 0, [](const Poses &, Vector &, Vector &, Vector &) -> double {
             throw Thrown{3};
           }));
  packing.turns.pop_back();
  REFUSED("turns has 1", problem.verify_in_containers(packing));
  REFUSED("turns has 1", options.set_start_in_containers(packing));
  packing.turns.clear();
  CHECK(close_to(problem.verify_in_containers(packing).balance, 0.9));
}

// The smallest cylinder round a cylinder is itself.
void cylinder() {
  Problem problem(3, {2, 2, 3});
  problem.apply(R"({"boxes": {"0": {"shape": "cylinder"}}, "container": {"shape": "cylinder"}})");
  Options options;
  CHECK(close_to(solve_local(problem, options.set_max_starts(2)).volume(), 3 * std::acos(-1.0)));
}

}  // namespace

int main() {
  constraints();
  cylinder();
  files();
  observer();
  rules();
  wrong_lengths();
}
