// Part of boxpack.hpp: the layout of least cost under the caller's own function.
//
// A `cost` gets the centres and the turned sizes, box by box. It returns its value, and writes every entry of a
// subgradient in the centres to `g`. It has either form:
//   double cost(const std::vector<double> &centers, const std::vector<double> &sizes, std::vector<double> &g);
//   double cost(const double *centers, const double *sizes, double *g);

#ifndef BOXPACK_ARRANGE_HPP
#define BOXPACK_ARRANGE_HPP

#include "options.hpp"
#include "problem.hpp"

namespace boxpack {
namespace detail {

struct Places {
  std::vector<double> centers, sizes, g;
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

/// `comm` is the communicator of an `arrange` that takes one.
template <class Cost, class Arrange, class... Comm>
Result run_arrange(const boxpack_problem *problem, Cost &cost, const boxpack_options *options, Arrange arrange,
                   Comm... comm) {
  Pricing<Cost> pricing(cost);
  Run run;
  boxpack_result *out = nullptr;
  const int code = arrange(comm..., problem, pricing.call, &pricing, options, &out);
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
  return detail::run_arrange(problem.get(), cost, options.get(), boxpack_arrange_local);
}

#if defined(BOXPACK_HAS_MPI)
/// The same on all ranks of `comm`. Collective: rank 0's problem and options count. An exception from `cost` is
/// rethrown on its own rank, and the other ranks throw an `Error` with `BOXPACK_ERROR_CALLBACK`.
template <class Cost>
Result arrange(MPI_Comm comm, const Problem &problem, Cost &&cost, const Options &options = Options()) {
  return detail::run_arrange(problem.get(), cost, options.get(), boxpack_arrange, comm);
}

/// The same call for a rank other than 0, which needs no problem.
template <class Cost>
Result arrange(MPI_Comm comm, Cost &&cost) {
  return detail::run_arrange(nullptr, cost, nullptr, boxpack_arrange, comm);
}
#endif

}  // namespace boxpack

#endif
