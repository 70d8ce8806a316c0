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
  /// Uniform between the bounds of the conditions.
  Starts() = default;

  /// Goes on from the best point and the `starts` of an earlier run. The first start begins at that point, and the
  /// others are new.
  Starts &resume(std::vector<double> point, std::int64_t made) {
    saved = std::move(point);
    starts_made = made;
    return *this;
  }

  std::vector<double> lower, upper;
  Generator generator;
  std::vector<double> saved{};
  std::int64_t starts_made = 0;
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
MultistartReport run_multistart(Calcfg &calcfg, std::vector<double> &x, const Starts &starts,
                                const Conditions *conditions, const Options &options, Multistart multistart,
                                Comm... comm) {
  Search<Calcfg> search(calcfg, starts.generator);
  Objective<Calcfg> *user = &search;
  Lengths lengths(x.size());
  const boxpack_conditions *under = search.under(conditions, lengths);
  boxpack_starts own;
  check(boxpack_starts_init(&own, sizeof own));
  own.lower = lengths.data(starts.lower, "lower");
  own.upper = lengths.data(starts.upper, "upper");
  own.generator = starts.generator ? search.call_generator : nullptr;
  own.saved = lengths.data(starts.saved, "the saved point");
  own.starts_made = lengths.fit() ? starts.starts_made : -1;
  MultistartReport report;
  check(boxpack_multistart_report_init(&report, sizeof report));
  Run run;
  const int code =
      multistart(comm..., to_int(x.size()), x.data(), search.call, user, &own, under, options.get(), &report);
  search.carrier.rethrow();
  lengths.explain(code);
  if (code == BOXPACK_ERROR_ARGUMENT && starts.lower.empty() != starts.upper.empty()) {
    throw wrong_length(starts.lower.empty() ? "lower" : "upper", 0, std::to_string(x.size()) + ", as many as x");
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
  return detail::run_multistart(calcfg, x, starts, nullptr, options, boxpack_multistart_local_with);
}

/// The same, but each start is a run of `minimize_with`. If none ends at a feasible point, that is an `Error`.
template <class Calcfg>
MultistartReport multistart_local_with(Calcfg &&calcfg, std::vector<double> &x, const Starts &starts,
                                       const Conditions &conditions, const Options &options = Options()) {
  return detail::run_multistart(calcfg, x, starts, &conditions, options, boxpack_multistart_local_with);
}

#if defined(BOXPACK_HAS_MPI)
/// `multistart_local` on all ranks of `comm`. Collective. An exception from `calcfg` or the generator is rethrown on
/// its own rank, and the other ranks throw an `Error` with `BOXPACK_ERROR_CALLBACK`.
template <class Calcfg>
MultistartReport multistart(MPI_Comm comm, Calcfg &&calcfg, std::vector<double> &x, const Starts &starts,
                            const Options &options = Options()) {
  return detail::run_multistart(calcfg, x, starts, nullptr, options, boxpack_multistart_with, comm);
}

/// `multistart_local_with` on all ranks of `comm`, which pass the same conditions. Collective.
template <class Calcfg>
MultistartReport multistart_with(MPI_Comm comm, Calcfg &&calcfg, std::vector<double> &x, const Starts &starts,
                                 const Conditions &conditions, const Options &options = Options()) {
  return detail::run_multistart(calcfg, x, starts, &conditions, options, boxpack_multistart_with, comm);
}
#endif

}  // namespace boxpack

#endif
