// Part of boxpack.hpp: bounds, constraints and limits for `minimize`.

#ifndef BOXPACK_CONDITIONS_HPP
#define BOXPACK_CONDITIONS_HPP

#include <algorithm>
#include <cstdint>
#include <functional>
#include <utility>

#include "error.hpp"

namespace boxpack {

/// Writes the values of all constraints at `x` to `c`, and the subgradient of constraint `k` to `g[k * x.size() + i]`.
/// Both come at their full length, and `g` is zero.
using Constraints = std::function<void(const std::vector<double> &x, std::vector<double> &c, std::vector<double> &g)>;

/// What a minimisation must keep, and what it may spend. `boxpack_conditions` tells each field.
struct Conditions {
  Conditions() {
    boxpack_conditions defaults;
    detail::check(boxpack_conditions_init(&defaults, sizeof defaults));
    tolerance = defaults.tolerance;
    max_calls = defaults.max_calls;
    time_limit = defaults.time_limit;
  }

  /// Each is empty, or as long as `x`.
  std::vector<double> lower{}, upper{};
  Constraints constraints{};
  int inequalities = 0, equalities = 0;
  double tolerance = 0;
  std::int64_t max_calls = 0;
  double time_limit = 0;
  bool differences = false, constraint_differences = false;
};

namespace detail {

/// The body of a `boxpack_constraints`.
inline void constrain(const Constraints &constraints, int n, const double *x, int m, double *c, double *g) {
  const auto count = static_cast<std::size_t>(m), entries = count * static_cast<std::size_t>(n);
  std::vector<double> values(c, c + m), slopes(entries);
  constraints(std::vector<double>(x, x + n), values, slopes);
  std::copy_n(checked_data(values, "the constraints' c", count, "as on entry"), count, c);
  std::copy_n(checked_data(slopes, "the constraints' g", entries, "as on entry"), entries, g);
}

/// Vectors on their way to a call, each empty or as long as `x`. To throw at once for one that is neither would leave
/// the other ranks waiting. So the call is made to fail on them all, and the cause is named after it.
class Lengths {
 public:
  explicit Lengths(std::size_t n) : n_(n) {}

  const double *data(const std::vector<double> &values, const char *name) {
    if (!values.empty() && values.size() != n_ && !misfit_) misfit_ = name, length_ = values.size();
    return values.size() == n_ ? values.data() : nullptr;
  }

  bool fit() const { return !misfit_; }

  void explain(int code) const {
    if (!misfit_ || code != BOXPACK_ERROR_ARGUMENT) return;
    throw wrong_length(misfit_, length_, std::to_string(n_) + ", as many as x");
  }

 private:
  std::size_t n_, length_ = 0;
  const char *misfit_ = nullptr;
};

/// Points into `conditions`. `call` stands for their constraints.
inline boxpack_conditions to_c(const Conditions &conditions, boxpack_constraints call, Lengths &lengths) {
  boxpack_conditions own;
  check(boxpack_conditions_init(&own, sizeof own));
  own.lower = lengths.data(conditions.lower, "lower");
  own.upper = lengths.data(conditions.upper, "upper");
  own.constraints = conditions.constraints ? call : nullptr;
  own.inequalities = lengths.fit() ? conditions.inequalities : -1;
  own.equalities = conditions.equalities;
  own.tolerance = conditions.tolerance;
  own.max_calls = conditions.max_calls;
  own.time_limit = conditions.time_limit;
  own.differences = conditions.differences;
  own.constraint_differences = conditions.constraint_differences;
  return own;
}

}  // namespace detail
}  // namespace boxpack

#endif
