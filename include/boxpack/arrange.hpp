// Part of boxpack.hpp: the layout of least cost under the caller's own function.
//
// A `cost` gets the centres and the turned sizes, box by box. It returns its value, and writes every entry of a
// subgradient in the centres to `g`. It has either form:
//   double cost(const std::vector<double> &centers, const std::vector<double> &sizes, std::vector<double> &g);
//   double cost(const double *centers, const double *sizes, double *g);
//
// That of `arrange_constrained` also sees the turns, and writes the values of its constraints, which must be at most 0,
// to `c`. The subgradient of constraint `k` goes to `cg[k * g.size() + i]`. Both `g` and `cg` are zero on entry.
//   double cost(const Poses &poses, std::vector<double> &g, std::vector<double> &c, std::vector<double> &cg);

#ifndef BOXPACK_ARRANGE_HPP
#define BOXPACK_ARRANGE_HPP

#include "options.hpp"
#include "problem.hpp"

namespace boxpack {

/// A layout, with `dim` entries for each box, as a `Result` gives them.
struct Poses {
  std::vector<double> centers, sizes;
  std::vector<int> turns;
};

namespace detail {

struct Places : Poses {
  std::vector<double> g, c, cg;
};

inline Places &spare_places() {
  static thread_local Places spare;
  return spare;
}

// The last argument puts this form first.
template <class Cost>
auto price(Cost &cost, std::size_t n, const double *centers, const double *sizes, double *g, int)
    -> decltype(static_cast<double>(cost(spare_places().centers, spare_places().sizes, spare_places().g))) {
  // Taken, not borrowed, since `cost` may itself arrange.
  Places places = std::move(spare_places());
  places.centers.assign(centers, centers + n);
  places.sizes.assign(sizes, sizes + n);
  places.g.assign(g, g + n);
  const double f = cost(places.centers, places.sizes, places.g);
  std::copy_n(checked_data(places.g, "g", n, "as many as the centres"), n, g);
  spare_places() = std::move(places);
  return f;
}

template <class Cost>
double price(Cost &cost, std::size_t, const double *centers, const double *sizes, double *g, long) {
  return cost(centers, sizes, g);
}

/// The `user` of a `boxpack_cost`.
template <class Cost>
struct Pricing {
  explicit Pricing(Cost &function) : cost(function) {}

  static int call(int dim, int count, const double *centers, const double *sizes, double *f, double *g,
                  void *user) noexcept {
    Pricing &self = *static_cast<Pricing *>(user);
    return self.carrier.run([&]() -> bool {
      *f = price(self.cost, static_cast<std::size_t>(dim * count), centers, sizes, g, 0);
      return false;
    });
  }

  Cost &cost;
  Carrier carrier;
};

/// The `user` of a `boxpack_constrained_cost`.
template <class Cost>
struct ConstrainedPricing {
  explicit ConstrainedPricing(Cost &function) : cost(function) {}

  static int call(int dim, int count, const double *centers, const double *sizes, const int *turns, double *f,
                  double *g, int m, double *c, double *cg, void *user) noexcept {
    ConstrainedPricing &self = *static_cast<ConstrainedPricing *>(user);
    return self.carrier.run([&]() -> bool {
      const auto n = static_cast<std::size_t>(dim * count), rows = static_cast<std::size_t>(m);
      Places places = std::move(spare_places());
      places.centers.assign(centers, centers + n);
      places.sizes.assign(sizes, sizes + n);
      places.turns.assign(turns, turns + n);
      places.g.assign(g, g + n);
      places.c.assign(c, c + rows);
      places.cg.assign(cg, cg + rows * n);
      *f = self.cost(static_cast<const Poses &>(places), places.g, places.c, places.cg);
      std::copy_n(checked_data(places.g, "g", n, "as on entry"), n, g);
      std::copy_n(checked_data(places.c, "c", rows, "as on entry"), rows, c);
      std::copy_n(checked_data(places.cg, "cg", rows * n, "as on entry"), rows * n, cg);
      spare_places() = std::move(places);
      return false;
    });
  }

  Cost &cost;
  Carrier carrier;
};

/// `first` are the arguments of `arrange` that come before the cost.
template <template <class> class User, class Cost, class Arrange, class... First>
Result run_arrange(Cost &cost, const boxpack_options *options, Arrange arrange, First... first) {
  User<Cost> pricing(cost);
  Run run;
  boxpack_result *out = nullptr;
  const int code = arrange(first..., pricing.call, &pricing, options, &out);
  Result result(out);
  pricing.carrier.rethrow();
  run.finish(code);
  return result;
}

}  // namespace detail

/// Seeks the packing of least `cost` on the threads of this process. The problem has the objective `Objective::cost`.
/// With more than one thread, `cost` must be thread-safe.
template <class Cost>
Result arrange_local(const Problem &problem, Cost &&cost, const Options &options = Options()) {
  return detail::run_arrange<detail::Pricing>(cost, options.get(), boxpack_arrange_local, problem.get());
}

/// The same for a `cost` that sees the turns and has so many `constraints`, or none. Every result keeps them.
template <class Cost>
Result arrange_constrained_local(const Problem &problem, int constraints, Cost &&cost,
                                 const Options &options = Options()) {
  return detail::run_arrange<detail::ConstrainedPricing>(cost, options.get(), boxpack_arrange_constrained_local,
                                                         problem.get(), constraints);
}

#if defined(BOXPACK_HAS_MPI)
/// `arrange_local` on all ranks of `comm`. Collective: rank 0's problem and options count. An exception from `cost` is
/// rethrown on its own rank, and the other ranks throw an `Error` with `BOXPACK_ERROR_CALLBACK`.
template <class Cost>
Result arrange(MPI_Comm comm, const Problem &problem, Cost &&cost, const Options &options = Options()) {
  return detail::run_arrange<detail::Pricing>(cost, options.get(), boxpack_arrange, comm, problem.get());
}

/// The same call for a rank other than 0, which needs no problem.
template <class Cost>
Result arrange(MPI_Comm comm, Cost &&cost) {
  return detail::run_arrange<detail::Pricing>(cost, nullptr, boxpack_arrange, comm, nullptr);
}

/// `arrange_constrained_local` on all ranks of `comm`, as `arrange` is.
template <class Cost>
Result arrange_constrained(MPI_Comm comm, const Problem &problem, int constraints, Cost &&cost,
                           const Options &options = Options()) {
  return detail::run_arrange<detail::ConstrainedPricing>(cost, options.get(), boxpack_arrange_constrained, comm,
                                                         problem.get(), constraints);
}

/// The same call for a rank other than 0.
template <class Cost>
Result arrange_constrained(MPI_Comm comm, int constraints, Cost &&cost) {
  return detail::run_arrange<detail::ConstrainedPricing>(cost, nullptr, boxpack_arrange_constrained, comm, nullptr,
                                                         constraints);
}
#endif

}  // namespace boxpack

#endif
