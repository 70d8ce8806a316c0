// The C++ wrapper without a communicator. Usage: cpp_local [VERSION MPI]
#include "support.hpp"

using namespace boxpack;

namespace {

double least_volume(const Problem &problem) { return solve_local(problem, starts_by_paper(20)).volume(); }

// Two rods on a line, so that each setting shows in the length.
void problem_settings() {
  Problem rods(1, {2, 4});
  CHECK(rods.dim() == 1 && rods.count() == 2 && close_to(least_volume(rods), 6));
  CHECK(close_to(least_volume(rods.set_gap(1)), 7));
  CHECK(close_to(least_volume(rods.set_pair_gap(0, 1, 2)), 8));
  CHECK(close_to(least_volume(rods.set_gap_matrix({0, 3, 3, 0})), 9));
  CHECK(close_to(least_volume(rods.set_wall_gaps({1, 2})), 12));
  CHECK(close_to(least_volume(rods.set_weights({0, 1}).set_balance({0})), 16));
  CHECK(close_to(least_volume(rods.set_side_limits({30}, {})), 30));

  const Result none = solve_local(rods.set_side_limits({}, {3}));
  CHECK(none.status() == Status::infeasible && none.stop_reason() == StopReason::proof);
  CHECK(!none.has_packing() && !none.message().empty());
  FAILS(BOXPACK_ERROR_NO_PACKING, "", none.centers());
}

void results_and_verdicts() {
  Problem plank(2, {5, 1});
  plank.set_turns({Turns::any}).set_side_limits({}, {2, 9});
  const Result result = solve_local(plank, starts_by_paper(20));
  CHECK(result.has_packing() && result.dim() == 2 && result.count() == 1 && result.message().empty());
  CHECK(result.sides() == Vector{1, 5} && result.sizes() == Vector{1, 5});
  CHECK(result.centers() == Vector{0, 0} && result.center_of_gravity() == Vector{0, 0});
  CHECK(close_to(result.lower_bound(), 5) && result.seconds_to_best() <= result.seconds());

  const Verdict turned = plank.verify(result.sides(), result.centers(), result.sizes());
  const Verdict unturned = plank.verify(result.sides(), result.centers());
  CHECK(turned.valid && turned.fault.empty());
  CHECK(!unturned.valid && close_to(unturned.wall, 2) && !unturned.fault.empty());
}

void option_settings() {
  const Problem boxes(2, {3, 1, 2, 2, 1, 3});
  Options options = starts_by_paper(3);
  options.set_seed(7).set_threads(2).set_time_limit(600).set_penalties(50, 50, 50).set_ralg_params(RalgParams());
  const Result first = solve_local(boxes, options);
  CHECK(first.starts() == 3 && first.stop_reason() == StopReason::max_starts);

  options.clear_ralg_params().set_start(first.sides(), first.centers(), first.sizes()).set_target(first.volume());
  CHECK(solve_local(boxes, options).stop_reason() == StopReason::target);
  REFUSED("", solve_local(Problem(1, {1}), options));
  CHECK(solve_local(Problem(1, {1}), options.clear_start()).has_packing());

  options = starts_by_paper(1000000);
  options.set_progress([](const Result &best) { return best.has_packing(); });
  Options moved = std::move(options);
  CHECK(solve_local(boxes, moved).stop_reason() == StopReason::callback);
  moved.set_progress([](const Result &) -> bool { throw Thrown{1}; });
  RETHROWS(1, solve_local(boxes, moved));
  CHECK(solve_local(boxes, moved.set_progress(nullptr).set_max_starts(2)).starts() == 2);
}

void wrong_lengths() {
  REFUSED("sizes has 4 entries; it needs 3 for each box", Problem(3, {1, 1, 1, 1}));
  REFUSED("", Problem(0, {1}));
  REFUSED("", Problem(2, {}));
  Problem boxes(2, {1, 1, 2, 2, 3, 3});
  const Vector one = {1}, two = {1, 1}, six(6, 1);
  REFUSED("weights has 2 entries; it needs 3, one for each box", boxes.set_weights(two));
  REFUSED("tolerance has 1 entries; it needs 2, one for each axis", boxes.set_balance(one));
  REFUSED("gaps has 6 entries; it needs 9", boxes.set_gap_matrix(six));
  REFUSED("gaps has 2", boxes.set_wall_gaps(two));
  REFUSED("min_sides has 1", boxes.set_side_limits(one, two));
  REFUSED("max_sides has 1", boxes.set_side_limits(two, one));
  REFUSED("turns has 1", boxes.set_turns({Turns::none}));
  REFUSED("sides has 1", boxes.verify(one, six));
  REFUSED("centers has 2", boxes.verify(two, two));
  REFUSED("sizes has 2", boxes.verify(two, six, two));
  REFUSED("centers has 0", Options().set_start(two, {}, {}));
  REFUSED("centers has 1", Options().set_start(two, one, one));
  REFUSED("sizes has 2", Options().set_start(two, six, two));
  REFUSED("-1", boxes.set_gap(-1));

  Vector x = two;
  REFUSED("g has 1", ralg([](const Vector &, Vector &g) { return g = {1}, 0.0; }, x));
  REFUSED("lower has 1", multistart_local(cone, x, Starts(one, two)));
  REFUSED("upper has 0", multistart_local(cone, x, Starts(two, {})));
  REFUSED("x has 0", multistart_local(cone, x, Starts([](std::int64_t, std::int64_t, Vector &v) { v.clear(); })));
}

void one_descent() {
  Vector x = {9, 9};
  const RalgReport report = ralg(cone, x);
  CHECK(close_to(x[0], 1) && close_to(x[1], 2) && close_to(report.f, 0) && report.ncalls > report.itn);

  // Each of ralgb5's arguments goes to the field of its name.
  RalgParams params;
  params.alpha = 3, params.h0 = 0.25, params.q1 = 0.9, params.q2 = 1.2, params.nh = 2, params.epsx = 1e-3;
  params.maxitn = 500;
  Vector by_name = {9, 9}, by_place = by_name;
  CHECK(ralg(cone, by_name, params).ncalls == ralgb5(cone, by_place, 3, 0.25, 0.9, 1.2, 2, 1e-12, 1e-3, 500).ncalls);
  CHECK(by_name == by_place && by_name != x);

  Vector t = {5};
  ralg([](const double *at, double *g) { return g[0] = 2 * (at[0] - 3), (at[0] - 3) * (at[0] - 3); }, t);
  CHECK(close_to(t[0], 3));

  const auto nesting = [](const Vector &at, Vector &g) -> double {
    Vector inner = {0, 0};
    ralg(cone, inner);
    return cone(at, g);
  };
  Vector outer = {9, 9};
  ralg(nesting, outer);
  CHECK(outer == x);

  int calls = 0;
  x = {9, 9};
  RETHROWS(2, ralg([&](const Vector &at, Vector &g) { return ++calls < 5 ? cone(at, g) : throw Thrown{2}; }, x));
  CHECK(calls == 5 && x[1] < 9);
  FAILS(BOXPACK_ERROR_NOT_FINITE, "g", ralg([](const Vector &, Vector &) { return 1.0; }, x));
}

void watched_descents() {
  Vector x = {1e9, -1e9};
  CHECK(minimize(cone, x).istop == BOXPACK_ISTOP_SMALL_STEP && close_to(x[0], 1) && close_to(x[1], 2));

  RalgParams params;
  params.target = 1;
  x = {9, 9};
  CHECK(minimize(cone, x, params).istop == BOXPACK_ISTOP_TARGET);
  x = {9, 9};
  const auto twice = [](const Vector &best, const RalgReport &report) { return best.size() == 2 && report.itn == 2; };
  const RalgReport report = ralg(cone, x, RalgParams(), twice);
  CHECK(report.itn == 2 && report.istop == BOXPACK_ISTOP_STOPPED);
  RETHROWS(6, minimize(cone, x, RalgParams(), [](const Vector &, const RalgReport &) -> bool { throw Thrown{6}; }));
}

// The cone on the line x[0] + x[1] = 2 with x[0] >= 0.5 and x[1] <= 1.25: the least value is 2.5, at (0.75, 1.25).
Conditions on_a_line() {
  Conditions conditions;
  conditions.lower = {0.5, -5}, conditions.upper = {5, 5};
  conditions.inequalities = conditions.equalities = 1;
  conditions.constraints = [](const Vector &x, Vector &c, Vector &g) {
    c = {x[1] - 1.25, x[0] + x[1] - 2};
    g[1] = g[2] = g[3] = 1;
  };
  return conditions;
}

void constrained_descents() {
  Conditions conditions = on_a_line();
  Vector x = {9, 9};
  check_subgradient(cone, x, conditions);
  REFUSED("x[1] is 3", check_subgradient([](const Vector &at, Vector &g) { return cone(at, g) - at[1]; }, x));
  const RalgReport report = minimize_with(cone, x, conditions);
  CHECK(report.success && close_to(report.f, 2.5) && close_to(x[0], 0.75) && report.violation <= 1e-6);

  x = {9, 9};
  const auto never = [](const Vector &, const RalgReport &) { return false; };
  CHECK(minimize_with(cone, x, conditions, minimize_params(x), never).ncalls == report.ncalls);
  conditions.differences = conditions.constraint_differences = true;
  const auto value_alone = [](const Vector &at, Vector &) { return std::abs(at[0] - 1) + 3 * std::abs(at[1] - 2); };
  CHECK(close_to(minimize_with(value_alone, x = {9, 9}, conditions).f, 2.5));
  conditions.max_calls = 2;
  const RalgReport cut = minimize_with(cone, x = {9, 9}, conditions);
  CHECK(cut.istop == BOXPACK_ISTOP_CALL_LIMIT && !cut.success && cut.violation == 8);

  conditions = on_a_line();
  conditions.upper[0] = 0.5;
  FAILS(BOXPACK_ERROR_INFEASIBLE, "infeasible", minimize_with(cone, x, conditions));
  conditions.upper.pop_back();
  REFUSED("upper has 1", minimize_with(cone, x, conditions));
  REFUSED("upper has 1", multistart_local_with(cone, x, Starts(), conditions));
  conditions = on_a_line();
  conditions.constraints = [](const Vector &, Vector &, Vector &) { throw Thrown{9}; };
  RETHROWS(9, minimize_with(cone, x, conditions));
  RETHROWS(9, multistart_local_with(cone, x, Starts(), conditions));
  conditions.constraints = nullptr;
  REFUSED("`constraints` is NULL", minimize_with(cone, x, conditions));

  Options options;
  options.set_max_starts(3);
  CHECK(close_to(multistart_local_with(cone, x, Starts(), on_a_line(), options).f, 2.5));
  const MultistartReport later = multistart_local(cone, x, Starts({3, 3}, {5, 5}).resume({1, 2}, 3), options);
  CHECK(later.f == 0 && later.best_start == 3 && later.starts == 6);
  REFUSED("the saved point has 1", multistart_local(cone, x, Starts({3, 3}, {5, 5}).resume({1}, 3), options));
}

void hops() {
  Vector x(2);
  const Starts square({-5, -5}, {5, 5});
  Options options = starts_by_paper(20);
  std::int64_t sum = 0;
  options.set_move([](std::int64_t, Vector &point) { point = {1, 2}; });
  options.set_observer([&](std::int64_t start, const Vector &end, const RalgReport &report) {
    return sum += start, !close_to(end[1], 2) || !close_to(report.f, 0);
  });
  CHECK(multistart_local(cone, x, square, options).f == 0 && sum == 190);

  options.set_move([](std::int64_t, Vector &point) { point.clear(); });
  REFUSED("the move's x has 0", multistart_local(cone, x, square, options));
  options.set_move([](std::int64_t, Vector &) { throw Thrown{7}; });
  RETHROWS(7, multistart_local(cone, x, square, options));
  options.set_move(nullptr);
  options.set_observer([](std::int64_t, const Vector &, const RalgReport &) -> bool { throw Thrown{8}; });
  RETHROWS(8, multistart_local(cone, x, square, options));
  CHECK(multistart_local(cone, x, square, options.set_observer(nullptr)).starts == 20);
}

void many_descents() {
  Vector x(2);
  const Starts square({-5, -5}, {5, 5});
  Options options = starts_by_paper(6);
  CHECK(multistart_local(cone, x, square, options).starts == 6 && close_to(x[1], 2));

  std::int64_t sum = 0;
  const Starts optimal([&](std::int64_t start, std::int64_t, Vector &point) { sum += start, point = {1, 2}; });
  CHECK(multistart_local(cone, x, optimal, options).f == 0 && sum == 15);

  options.set_threads(3).set_max_starts(1000000);
  RETHROWS(3, multistart_local([](const double *, double *) -> double { throw Thrown{3}; }, x, square, options));
  const Starts throwing([](std::int64_t, std::int64_t, Vector &) { throw Thrown{4}; });
  RETHROWS(4, multistart_local(cone, x, throwing, options));
  options.set_threads(1);
  options.set_multistart_progress([](const Vector &best, const MultistartReport &) { return best.size() == 2; });
  CHECK(multistart_local(cone, x, square, options).stop_reason == BOXPACK_STOP_CALLBACK);
  options.set_multistart_progress([](const Vector &, const MultistartReport &) -> bool { throw Thrown{5}; });
  RETHROWS(5, multistart_local(cone, x, square, options));
}

}  // namespace

int main(int argc, char **argv) {
  if (argc == 3) CHECK(version() == argv[1] && mpi_name() == argv[2]);
  problem_settings();
  results_and_verdicts();
  option_settings();
  wrong_lengths();
  one_descent();
  watched_descents();
  many_descents();
  hops();
  constrained_descents();
}
