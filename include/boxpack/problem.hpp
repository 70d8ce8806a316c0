// Part of boxpack.hpp: the problem, and the check of a packing against it.

#ifndef BOXPACK_PROBLEM_HPP
#define BOXPACK_PROBLEM_HPP

#include <memory>

#include "error.hpp"

namespace boxpack {

enum class Turns { none = BOXPACK_TURNS_NONE, upright = BOXPACK_TURNS_UPRIGHT, any = BOXPACK_TURNS_ANY };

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

  int dim() const noexcept { return boxpack_problem_dim(get()); }
  int count() const noexcept { return boxpack_problem_count(get()); }

  Problem &set_weights(const std::vector<double> &weights) {
    return checked(boxpack_problem_set_weights(get(), per_box(weights, "weights")));
  }
  /// Infinity frees an axis.
  Problem &set_balance(const std::vector<double> &tolerance) {
    return checked(boxpack_problem_set_balance(get(), per_axis(tolerance, "tolerance")));
  }
  Problem &set_gap(double gap) { return checked(boxpack_problem_set_gap(get(), gap)); }
  Problem &set_pair_gap(int i, int j, double gap) { return checked(boxpack_problem_set_pair_gap(get(), i, j, gap)); }
  Problem &set_gap_matrix(const std::vector<double> &gaps) {
    const double *matrix = detail::checked_data(gaps, "gaps", boxes() * boxes(), "count * count");
    return checked(boxpack_problem_set_gap_matrix(get(), matrix));
  }
  Problem &set_wall_gaps(const std::vector<double> &gaps) {
    return checked(boxpack_problem_set_wall_gaps(get(), per_box(gaps, "gaps")));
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

  /// Measures any packing. `sizes` is as turned, or empty if no box is.
  Verdict verify(const std::vector<double> &sides, const std::vector<double> &centers,
                 const std::vector<double> &sizes = {}) const {
    Verdict verdict;
    detail::check(boxpack_verify_report_init(&verdict, sizeof(boxpack_verify_report)));
    const double *turned = sizes.empty() ? nullptr : per_edge(sizes, "sizes");
    detail::check(boxpack_verify(get(), per_axis(sides, "sides"), per_edge(centers, "centers"), turned, &verdict));
    if (!verdict.valid) verdict.fault = boxpack_last_error();
    return verdict;
  }

  /// The C handle, which this object still owns.
  boxpack_problem *get() noexcept { return handle_.get(); }
  const boxpack_problem *get() const noexcept { return handle_.get(); }

 private:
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
  const double *per_edge(const std::vector<double> &values, const char *name) const {
    return detail::checked_data(values, name, boxes() * axes(), "count * dim");
  }

  std::unique_ptr<boxpack_problem, void (*)(boxpack_problem *)> handle_;
};

}  // namespace boxpack

#endif
