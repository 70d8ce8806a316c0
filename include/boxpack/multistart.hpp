// Part of boxpack.hpp: the r-algorithm from many starts.

#ifndef BOXPACK_MULTISTART_HPP
#define BOXPACK_MULTISTART_HPP

#include "options.hpp"

namespace boxpack {

/// Where a multistart's start points come from: bounds, a generator, or both.
struct Starts {
  /// Changes `x`, which comes uniform between the bounds or in [0, 1], into the point of start number `start`.
  using Generator = std::function<void(std::int64_t start, std::int64_t seed, std::vector<double> &x)>;

  Starts(std::vector<double> lows, std::vector<double> highs, Generator generate = nullptr)
      : lower(std::move(lows)), upper(std::move(highs)), generator(std::move(generate)) {}
  explicit Starts(Generator generate) : generator(std::move(generate)) {}

  std::vector<double> lower, upper;
  Generator generator;
};

namespace detail {

/// The `user` of a `boxpack_calcfg` and a `boxpack_generator` together.
template <class Calcfg>
struct Search : Objective<Calcfg> {
  Search(Calcfg &function, const Starts::Generator &generate) : Objective<Calcfg>(function), generator(generate) {}

  static int call_generator(int n, std::int64_t start, std::int64_t seed, double *x, void *user) noexcept {
    Search &self = static_cast<Search &>(*static_cast<Objective<Calcfg> *>(user));
    return self.carrier.run([&]() -> bool {
      std::vector<double> point(x, x + n);
      self.generator(start, seed, point);
      std::copy_n(checked_data(point, "the generator's x", static_cast<std::size_t>(n), "as on entry"), n, x);
      return false;
    });
  }

  const Starts::Generator &generator;
};

/// `comm` is the communicator of a `multistart` that takes one.
template <class Calcfg, class Multistart, class... Comm>
MultistartReport run_multistart(Calcfg &calcfg, std::vector<double> &x, const Starts &starts, const Options &options,
                                Multistart multistart, Comm... comm) {
  const bool bounded = !starts.lower.empty() || !starts.upper.empty();
  const bool lower_fits = starts.lower.size() == x.size(), upper_fits = starts.upper.size() == x.size();
  const bool misfit = bounded && !(lower_fits && upper_fits);
  // To throw now would leave the other ranks waiting. A lone bound makes the call fail on them all.
  const double *lower = bounded && !misfit ? starts.lower.data() : nullptr;
  const double *upper = misfit ? x.data() : bounded ? starts.upper.data() : nullptr;

  Search<Calcfg> search(calcfg, starts.generator);
  Objective<Calcfg> *user = &search;
  const boxpack_generator generator = starts.generator ? search.call_generator : nullptr;
  MultistartReport report;
  check(boxpack_multistart_report_init(&report, sizeof report));
  Run run;
  const int code = multistart(comm..., to_int(x.size()), x.data(), lower, upper, search.call, generator, user,
                              options.get(), &report);
  search.carrier.rethrow();
  if (misfit && code == BOXPACK_ERROR_ARGUMENT) {
    checked_data(starts.lower, "lower", x.size(), "as many as x");
    checked_data(starts.upper, "upper", x.size(), "as many as x");
  }
  run.finish(code);
  return report;
}

}  // namespace detail

/// Minimises `calcfg` from many starts on the threads of this process, and leaves the best point in `x`, whose
/// length is the number of variables. With more than one thread, the callbacks must be thread-safe.
template <class Calcfg>
MultistartReport multistart_local(Calcfg &&calcfg, std::vector<double> &x, const Starts &starts,
                                  const Options &options = Options()) {
  return detail::run_multistart(calcfg, x, starts, options, boxpack_multistart_local);
}

#if defined(BOXPACK_HAS_MPI)
/// The same on all ranks of `comm`. Collective. An exception from `calcfg` or the generator is rethrown on its own
/// rank, and the other ranks throw an `Error` with `BOXPACK_ERROR_CALLBACK`.
template <class Calcfg>
MultistartReport multistart(MPI_Comm comm, Calcfg &&calcfg, std::vector<double> &x, const Starts &starts,
                            const Options &options = Options()) {
  return detail::run_multistart(calcfg, x, starts, options, boxpack_multistart, comm);
}
#endif

}  // namespace boxpack

#endif
