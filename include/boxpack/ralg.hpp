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

#include "error.hpp"

namespace boxpack {

/// `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx`, `maxitn`, `target` and `threads`, at their defaults.
struct RalgParams : boxpack_ralg_params {
  RalgParams() { detail::check(boxpack_ralg_params_init(this, sizeof(boxpack_ralg_params))); }
};

/// `f`, `itn`, `ncalls` and `istop`.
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

/// The `user` of a `boxpack_calcfg`.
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

  Calcfg &calcfg;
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

/// `form` is `boxpack_ralg` or `boxpack_minimize`. `progress` needs `params`.
template <class Form, class Calcfg>
RalgReport descend(Form form, Calcfg &calcfg, std::vector<double> &x, const RalgParams *params,
                   const RalgProgress &progress) {
  Descent<Calcfg> descent(calcfg, progress);
  Objective<Calcfg> *user = &descent;
  RalgParams own = params ? *params : RalgParams();
  if (progress) own.progress = descent.call_progress;
  RalgReport report;
  check(boxpack_ralg_report_init(&report, sizeof report));
  const int code = form(to_int(x.size()), x.data(), descent.call, user, params ? &own : nullptr, &report);
  descent.carrier.rethrow();
  check(code);
  return report;
}

}  // namespace detail

/// Minimises `calcfg` from `x` with no tuning, and leaves the best point there, also when it throws.
/// An exception from a callback ends the run and reaches the caller unchanged.
template <class Calcfg>
RalgReport minimize(Calcfg &&calcfg, std::vector<double> &x) {
  return detail::descend(boxpack_minimize, calcfg, x, nullptr, nullptr);
}

/// The same, with `params` as its first guess and its limits.
template <class Calcfg>
RalgReport minimize(Calcfg &&calcfg, std::vector<double> &x, const RalgParams &params,
                    const RalgProgress &progress = nullptr) {
  return detail::descend(boxpack_minimize, calcfg, x, &params, progress);
}

/// Like `minimize`, but iterate for iterate the r-algorithm in the `ralgb5` form.
template <class Calcfg>
RalgReport ralg(Calcfg &&calcfg, std::vector<double> &x, const RalgParams &params = RalgParams(),
                const RalgProgress &progress = nullptr) {
  return detail::descend(boxpack_ralg, calcfg, x, &params, progress);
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
