// Part of boxpack.hpp: the r-algorithm.
//
// A `calcfg` returns the value at `x`, and writes every entry of a subgradient to `g`. It has either form:
//   double calcfg(const std::vector<double> &x, std::vector<double> &g);
//   double calcfg(const double *x, double *g);

#ifndef BOXPACK_RALG_HPP
#define BOXPACK_RALG_HPP

#include <algorithm>
#include <type_traits>
#include <utility>

#include "error.hpp"

namespace boxpack {

/// `alpha`, `h0`, `q1`, `q2`, `nh`, `epsg`, `epsx` and `maxitn`, at their defaults.
struct RalgParams : boxpack_ralg_params {
  RalgParams() { detail::check(boxpack_ralg_params_init(this, sizeof(boxpack_ralg_params))); }
};

/// `f`, `itn`, `ncalls` and `istop`.
using RalgReport = boxpack_ralg_report;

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

}  // namespace detail

/// Minimises `calcfg` from `x`, and leaves the best point there, also when it throws.
/// An exception from `calcfg` ends the run and reaches the caller unchanged.
template <class Calcfg>
RalgReport ralg(Calcfg &&calcfg, std::vector<double> &x, const RalgParams &params = RalgParams()) {
  detail::Objective<typename std::remove_reference<Calcfg>::type> objective(calcfg);
  RalgReport report;
  detail::check(boxpack_ralg_report_init(&report, sizeof report));
  const int code = boxpack_ralg(detail::to_int(x.size()), x.data(), objective.call, &objective, &params, &report);
  objective.carrier.rethrow();
  detail::check(code);
  return report;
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
