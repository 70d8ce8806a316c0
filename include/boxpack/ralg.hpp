// Part of boxpack.hpp: the r-algorithm.
//
// A `calcfg` returns the value at `x`, and writes every entry of a subgradient to `g`. It has either form:
//   double calcfg(const std::vector<double> &x, std::vector<double> &g);
//   double calcfg(const double *x, double *g);

#ifndef BOXPACK_RALG_HPP
#define BOXPACK_RALG_HPP

#include <algorithm>
#include <functional>
#include <type_traits>
#include <utility>

#include "conditions.hpp"

namespace boxpack {

/// `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx`, `maxitn`, `target` and `threads`, at their defaults.
struct RalgParams : boxpack_ralg_params {
  RalgParams() { detail::check(boxpack_ralg_params_init(this, sizeof(boxpack_ralg_params))); }
};

/// The parameters that `minimize` takes from the start `x` when it is given none.
inline RalgParams minimize_params(const std::vector<double> &x) {
  RalgParams params;
  detail::check(boxpack_minimize_params_init(&params, sizeof(boxpack_ralg_params), detail::to_int(x.size()), x.data()));
  return params;
}

/// `f`, `itn`, `ncalls`, `istop`, `violation` and `success`.
using RalgReport = boxpack_ralg_report;

/// Sees the best point after each iteration, and returns true to end the run.
using RalgProgress = std::function<bool(const std::vector<double> &x, const RalgReport &report)>;

namespace detail {

struct Vectors {
  std::vector<double> x, g;
};

inline Vectors &spare_vectors() {
  static thread_local Vectors spare;
  return spare;
}

// The last argument puts this form first.
template <class Calcfg>
auto evaluate(Calcfg &calcfg, std::size_t n, const double *x, double *g, int)
    -> decltype(static_cast<double>(calcfg(std::declval<Vectors &>().x, std::declval<Vectors &>().g))) {
  // Taken, not borrowed, since `calcfg` may itself minimise.
  Vectors vectors = std::move(spare_vectors());
  vectors.x.assign(x, x + n);
  vectors.g.assign(g, g + n);
  const double f = calcfg(vectors.x, vectors.g);
  std::copy_n(checked_data(vectors.g, "g", n, "as many as x"), n, g);
  spare_vectors() = std::move(vectors);
  return f;
}

template <class Calcfg>
double evaluate(Calcfg &calcfg, std::size_t, const double *x, double *g, long) {
  return calcfg(x, g);
}

/// The `user` of a `boxpack_calcfg` and a `boxpack_constraints`.
template <class Calcfg>
struct Objective {
  explicit Objective(Calcfg &function) : calcfg(function) {}

  static int call(int n, const double *x, double *f, double *g, void *user) noexcept {
    Objective &self = *static_cast<Objective *>(user);
    return self.carrier.run([&]() -> bool {
      *f = evaluate(self.calcfg, static_cast<std::size_t>(n), x, g, 0);
      return false;
    });
  }

  static int call_constraints(int n, const double *x, int m, double *c, double *g, void *user) noexcept {
    Objective &self = *static_cast<Objective *>(user);
    return self.carrier.run([&]() -> bool { return constrain(*self.constraints, n, x, m, c, g), false; });
  }

  /// Null for null. It lives as long as this object and `conditions`.
  const boxpack_conditions *under(const Conditions *conditions, Lengths &lengths) {
    if (!conditions) return nullptr;
    constraints = &conditions->constraints;
    return &(own_conditions = to_c(*conditions, call_constraints, lengths));
  }

  Calcfg &calcfg;
  const Constraints *constraints = nullptr;
  boxpack_conditions own_conditions{};
  Carrier carrier;
};

/// The `user` of a `boxpack_calcfg` and a `boxpack_ralg_progress` together.
template <class Calcfg>
struct Descent : Objective<Calcfg> {
  Descent(Calcfg &function, const RalgProgress &see) : Objective<Calcfg>(function), progress(see) {}

  static int call_progress(int n, const double *x, const RalgReport *report, void *user) noexcept {
    Descent &self = static_cast<Descent &>(*static_cast<Objective<Calcfg> *>(user));
    return self.carrier.run([&]() -> bool { return self.progress(std::vector<double>(x, x + n), *report); });
  }

  const RalgProgress &progress;
};

/// `boxpack_ralg` with the arguments of `boxpack_minimize_with`.
inline int ralg_form(int n, double *x, boxpack_calcfg calcfg, void *user, const boxpack_conditions *,
                     const boxpack_ralg_params *params, RalgReport *report) {
  return boxpack_ralg(n, x, calcfg, user, params, report);
}

/// `form` is `ralg_form` or `boxpack_minimize_with`. `progress` needs `params`.
template <class Form, class Calcfg>
RalgReport descend(Form form, Calcfg &calcfg, std::vector<double> &x, const Conditions *conditions,
                   const RalgParams *params, const RalgProgress &progress) {
  Descent<Calcfg> descent(calcfg, progress);
  Objective<Calcfg> *user = &descent;
  RalgParams own = params ? *params : RalgParams();
  if (progress) own.progress = descent.call_progress;
  RalgReport report;
  check(boxpack_ralg_report_init(&report, sizeof report));
  Lengths lengths(x.size());
  const int code = form(to_int(x.size()), x.data(), descent.call, user, descent.under(conditions, lengths),
                        params ? &own : nullptr, &report);
  descent.carrier.rethrow();
  lengths.explain(code);
  check(code);
  return report;
}

}  // namespace detail

/// Minimises `calcfg` from `x` with no tuning, and leaves the best point there, also when it throws.
/// An exception from a callback ends the run and reaches the caller unchanged.
template <class Calcfg>
RalgReport minimize(Calcfg &&calcfg, std::vector<double> &x) {
  return detail::descend(boxpack_minimize_with, calcfg, x, nullptr, nullptr, nullptr);
}

/// The same, with `params` as its first guess and its limits.
template <class Calcfg>
RalgReport minimize(Calcfg &&calcfg, std::vector<double> &x, const RalgParams &params,
                    const RalgProgress &progress = nullptr) {
  return detail::descend(boxpack_minimize_with, calcfg, x, nullptr, &params, progress);
}

/// `minimize` under bounds, constraints and limits. If the constraints cannot be met, it throws an `Error` with
/// `BOXPACK_ERROR_INFEASIBLE`, and `x` is the point of least violation.
template <class Calcfg>
RalgReport minimize_with(Calcfg &&calcfg, std::vector<double> &x, const Conditions &conditions) {
  return detail::descend(boxpack_minimize_with, calcfg, x, &conditions, nullptr, nullptr);
}

template <class Calcfg>
RalgReport minimize_with(Calcfg &&calcfg, std::vector<double> &x, const Conditions &conditions,
                         const RalgParams &params, const RalgProgress &progress = nullptr) {
  return detail::descend(boxpack_minimize_with, calcfg, x, &conditions, &params, progress);
}

/// Compares the subgradients near `x` with differences, and throws an `Error` that names the first wrong entry.
template <class Calcfg>
void check_subgradient(Calcfg &&calcfg, const std::vector<double> &x, const Conditions &conditions = Conditions()) {
  detail::Objective<Calcfg> objective(calcfg);
  detail::Lengths lengths(x.size());
  const int code = boxpack_check_subgradient(detail::to_int(x.size()), x.data(), objective.call, &objective,
                                             objective.under(&conditions, lengths));
  objective.carrier.rethrow();
  lengths.explain(code);
  detail::check(code);
}

/// Like `minimize`, but iterate for iterate the r-algorithm in the `ralgb5` form.
template <class Calcfg>
RalgReport ralg(Calcfg &&calcfg, std::vector<double> &x, const RalgParams &params = RalgParams(),
                const RalgProgress &progress = nullptr) {
  return detail::descend(detail::ralg_form, calcfg, x, nullptr, &params, progress);
}

/// `ralg` with the arguments of `ralgb5`.
template <class Calcfg>
RalgReport ralgb5(Calcfg &&calcfg, std::vector<double> &x, double alpha, double h0, double q1, double q2, int nh,
                  double epsg, double epsx, int maxitn) {
  RalgParams params;
  params.alpha = alpha;
  params.h0 = h0;
  params.q1 = q1;
  params.q2 = q2;
  params.nh = nh;
  params.epsg = epsg;
  params.epsx = epsx;
  params.maxitn = maxitn;
  return boxpack::ralg(calcfg, x, params);
}

}  // namespace boxpack

#endif
