// Part of boxpack.hpp: the problem, and the check of a packing against it.

#ifndef BOXPACK_PROBLEM_HPP
#define BOXPACK_PROBLEM_HPP

#include <memory>

#include "packing.hpp"

namespace boxpack {

enum class Turns { none = BOXPACK_TURNS_NONE, upright = BOXPACK_TURNS_UPRIGHT, any = BOXPACK_TURNS_ANY };

enum class Objective {
  volume = BOXPACK_OBJECTIVE_VOLUME,
  value = BOXPACK_OBJECTIVE_VALUE,
  containers = BOXPACK_OBJECTIVE_CONTAINERS,
  clearance = BOXPACK_OBJECTIVE_CLEARANCE,
  links = BOXPACK_OBJECTIVE_LINKS,
  cost = BOXPACK_OBJECTIVE_COST
};

/// The fields of `boxpack_verify_report`, and the first fault of a packing that is not `valid`.
struct Verdict : boxpack_verify_report {
  std::string fault;
};

/// Boxes to pack. Movable; a setter that throws changes nothing.
class Problem {
 public:
  /// `sizes` has `dim` edges for each box.
  Problem(int dim, const std::vector<double> &sizes) : handle_(nullptr, boxpack_problem_free) {
    boxpack_problem *made = nullptr;
    detail::check(boxpack_problem_create(dim, detail::count_boxes(sizes, "sizes", dim), sizes.data(), &made));
    handle_.reset(made);
  }

  /// From a problem file, a table, a workbook, or a JSON result whose loaded containers become the boxes. `reading` is
  /// JSON that settles what a table leaves open.
  static Problem read(const std::string &path, const std::string &reading = "{}") {
    return Problem(boxpack_problem_read, path, reading);
  }
  /// From the text of a problem file, a table or a result.
  static Problem parse(const std::string &text, const std::string &reading = "{}") {
    return Problem(boxpack_problem_parse, text, reading);
  }
  /// What the user should know of the problem and of how it was read, a line each.
  std::string notes() const { return boxpack_problem_notes(get()); }
  /// Sets any keys of a problem file.
  Problem &apply(const std::string &json) { return checked(boxpack_problem_apply(get(), detail::c_text(json))); }
  /// Fixes the boxes that an earlier JSON result has loaded; see `boxpack_problem_keep`.
  Problem &keep(const std::string &path) {
    return checked(boxpack_problem_keep(get(), detail::c_text(path), 0, nullptr));
  }
  /// The same for so many boxes of the loading order in each of its first containers.
  Problem &keep(const std::string &path, const std::vector<int> &loaded) {
    const int none = 0, *counts = loaded.empty() ? &none : loaded.data();
    return checked(boxpack_problem_keep(get(), detail::c_text(path), static_cast<int>(loaded.size()), counts));
  }
  void write(const std::string &path) const { detail::check(boxpack_problem_write(get(), detail::c_text(path))); }
  std::string json() const {
    return detail::made_text([&](char **out) { return boxpack_problem_json(get(), out); });
  }

  int dim() const noexcept { return boxpack_problem_dim(get()); }
  int count() const noexcept { return boxpack_problem_count(get()); }

  Problem &set_weights(const std::vector<double> &weights) {
    return checked(boxpack_problem_set_weights(get(), per_box(weights, "weights")));
  }
  /// Infinity frees an axis.
  Problem &set_balance(const std::vector<double> &tolerance) {
    return checked(boxpack_problem_set_balance(get(), per_axis(tolerance, "tolerance")));
  }
  Problem &set_balance_target(const std::vector<double> &target) {
    return checked(boxpack_problem_set_balance_target(get(), per_axis(target, "target")));
  }
  Problem &set_gap(double gap) { return checked(boxpack_problem_set_gap(get(), gap)); }
  Problem &set_axis_gaps(const std::vector<double> &gaps) {
    return checked(boxpack_problem_set_axis_gaps(get(), per_axis(gaps, "gaps")));
  }
  Problem &set_pair_gap(int i, int j, double gap) { return checked(boxpack_problem_set_pair_gap(get(), i, j, gap)); }
  Problem &set_gap_matrix(const std::vector<double> &gaps) {
    const double *matrix = detail::checked_data(gaps, "gaps", boxes() * boxes(), "count * count");
    return checked(boxpack_problem_set_gap_matrix(get(), matrix));
  }
  Problem &set_wall_gaps(const std::vector<double> &gaps) {
    return checked(boxpack_problem_set_wall_gaps(get(), per_box(gaps, "gaps")));
  }
  Problem &set_axis_wall_gaps(const std::vector<double> &gaps) {
    return checked(boxpack_problem_set_axis_wall_gaps(get(), per_edge(gaps, "gaps")));
  }
  /// An empty vector leaves that end free on every axis.
  Problem &set_side_limits(const std::vector<double> &min_sides, const std::vector<double> &max_sides) {
    const double *least = min_sides.empty() ? nullptr : per_axis(min_sides, "min_sides");
    const double *most = max_sides.empty() ? nullptr : per_axis(max_sides, "max_sides");
    return checked(boxpack_problem_set_side_limits(get(), least, most));
  }
  Problem &set_turns(const std::vector<Turns> &turns) {
    std::vector<int> codes;
    for (const Turns turn : turns) codes.push_back(static_cast<int>(turn));
    return checked(boxpack_problem_set_turns(get(), per_box(codes, "turns")));
  }
  /// For each given edge of each box, whether it may stand vertical.
  Problem &set_vertical(const std::vector<bool> &vertical) {
    const std::vector<int> flags(vertical.begin(), vertical.end());
    return checked(boxpack_problem_set_vertical(get(), per_edge(flags, "vertical")));
  }

  Problem &set_objective(Objective objective) {
    return checked(boxpack_problem_set_objective(get(), static_cast<int>(objective)));
  }
  /// `count` may be `BOXPACK_UNLIMITED`. The types are numbered from 0, in the order of these calls.
  Problem &add_container(const std::vector<double> &sides, int count, double cost = 1) {
    return checked(boxpack_problem_add_container(get(), per_axis(sides, "sides"), count, cost));
  }
  /// `container` is a listed type's number, or `BOXPACK_FREE_CONTAINER`.
  Problem &set_payload(int container, double payload) {
    return checked(boxpack_problem_set_payload(get(), container, payload));
  }
  Problem &add_keep_out(int container, const std::vector<double> &at, const std::vector<double> &size) {
    return checked(boxpack_problem_add_keep_out(get(), container, per_axis(at, "at"), per_axis(size, "size")));
  }
  Problem &set_values(const std::vector<double> &values) {
    return checked(boxpack_problem_set_values(get(), per_box(values, "values")));
  }
  Problem &add_link(int i, int j, double weight) { return checked(boxpack_problem_add_link(get(), i, j, weight)); }

  Problem &set_support(double share) { return checked(boxpack_problem_set_support(get(), share)); }
  Problem &set_max_loads(const std::vector<double> &loads) {
    return checked(boxpack_problem_set_max_loads(get(), per_box(loads, "loads")));
  }
  Problem &set_stops(const std::vector<int> &stops) {
    return checked(boxpack_problem_set_stops(get(), per_box(stops, "stops")));
  }
  /// NaN leaves an axis free.
  Problem &set_fixed(const std::vector<double> &at) {
    return checked(boxpack_problem_set_fixed(get(), per_edge(at, "at")));
  }

  /// Measures any packing in one container. `sizes` is as turned, or empty if no box is.
  Verdict verify(const std::vector<double> &sides, const std::vector<double> &centers,
                 const std::vector<double> &sizes = {}) const {
    Verdict verdict;
    detail::check(boxpack_verify_report_init(&verdict, sizeof(boxpack_verify_report)));
    const double *turned = sizes.empty() ? nullptr : per_edge(sizes, "sizes");
    detail::check(boxpack_verify(get(), per_axis(sides, "sides"), per_edge(centers, "centers"), turned, &verdict));
    if (!verdict.valid) verdict.fault = boxpack_last_error();
    return verdict;
  }
  /// Measures any packing. Its `sizes` may be empty if no box is turned.
  Verdict verify_in_containers(const Packing &packing) const {
    Verdict verdict;
    detail::check(boxpack_verify_report_init(&verdict, sizeof(boxpack_verify_report)));
    detail::check_lengths(packing, axes(), boxes());
    const double *turned = packing.sizes.empty() ? nullptr : per_edge(packing.sizes, "sizes");
    const int *steps = packing.steps.empty() ? nullptr : per_box(packing.steps, "steps");
    detail::check(boxpack_verify_in_containers_with(
        get(), detail::to_int(packing.types.size()), packing.types.data(), packing.sides.data(),
        packing.container_of.data(), packing.centers.data(), turned, detail::turns_of(packing), steps, &verdict));
    if (!verdict.valid) verdict.fault = boxpack_last_error();
    return verdict;
  }

  /// The C handle, which this object still owns.
  boxpack_problem *get() noexcept { return handle_.get(); }
  const boxpack_problem *get() const noexcept { return handle_.get(); }

 private:
  Problem(int (*reader)(const char *, const char *, boxpack_problem **), const std::string &source,
          const std::string &reading)
      : handle_(nullptr, boxpack_problem_free) {
    boxpack_problem *made = nullptr;
    detail::check(reader(detail::c_text(source), detail::c_text(reading), &made));
    handle_.reset(made);
  }
  Problem &checked(int code) {
    detail::check(code);
    return *this;
  }
  std::size_t axes() const { return static_cast<std::size_t>(dim()); }
  std::size_t boxes() const { return static_cast<std::size_t>(count()); }
  template <class T>
  const T *per_box(const std::vector<T> &values, const char *name) const {
    return detail::checked_data(values, name, boxes(), "one for each box");
  }
  const double *per_axis(const std::vector<double> &values, const char *name) const {
    return detail::checked_data(values, name, axes(), "one for each axis");
  }
  template <class T>
  const T *per_edge(const std::vector<T> &values, const char *name) const {
    return detail::checked_data(values, name, boxes() * axes(), "count * dim");
  }

  std::unique_ptr<boxpack_problem, void (*)(boxpack_problem *)> handle_;
};

}  // namespace boxpack

#endif
