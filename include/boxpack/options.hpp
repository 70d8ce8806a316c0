// Part of boxpack.hpp: the options of a packing run or a multistart.

#ifndef BOXPACK_OPTIONS_HPP
#define BOXPACK_OPTIONS_HPP

#include <functional>

#include "ralg.hpp"
#include "result.hpp"

namespace boxpack {

/// `start`, `score`, `record`, `seconds`, `duration`, `ncalls` and `itn`.
using StartReport = boxpack_start_report;

/// `f`, `starts`, `best_start`, `seconds`, `seconds_to_best`, `ncalls`, `itn`, `istop` and `stop_reason`.
using MultistartReport = boxpack_multistart_report;

/// How to solve. Movable; a setter that throws changes nothing.
class Options {
 public:
  /// Sees the best result so far, and returns true to end the run.
  using Progress = std::function<bool(const Result &best)>;
  /// Sees the best point so far, which is empty while there is none, and returns true to end the run.
  using MultistartProgress = std::function<bool(const std::vector<double> &x, const MultistartReport &report)>;
  /// Changes `x`, a good local minimum, into the point of a later start.
  using Move = std::function<void(std::int64_t seed, std::vector<double> &x)>;
  /// Sees where a start of a multistart ended, and returns true to end the run.
  using Observer = std::function<bool(std::int64_t start, const std::vector<double> &x, const RalgReport &report)>;
  /// Sees one start of a packing run, and returns true to end the run.
  using PackingObserver = std::function<bool(const std::string &strategy, const StartReport &report)>;

  Options() : handle_(nullptr, boxpack_options_free) {
    boxpack_options *made = nullptr;
    detail::check(boxpack_options_create(&made));
    handle_.reset(made);
  }

  Options &set_method(Method method) { return checked(boxpack_options_set_method(get(), static_cast<int>(method))); }
  Options &set_seed(std::int64_t seed) { return checked(boxpack_options_set_seed(get(), seed)); }
  Options &set_time_limit(double seconds) { return checked(boxpack_options_set_time_limit(get(), seconds)); }
  Options &set_max_starts(std::int64_t starts) { return checked(boxpack_options_set_max_starts(get(), starts)); }
  Options &set_target(double target) { return checked(boxpack_options_set_target(get(), target)); }
  Options &set_threads(int threads) { return checked(boxpack_options_set_threads(get(), threads)); }
  Options &set_early_progress(bool is_on) { return checked(boxpack_options_set_early_progress(get(), is_on)); }
  /// Whether a call throws if it would ignore one of these options.
  Options &set_strict(bool is_on) { return checked(boxpack_options_set_strict(get(), is_on)); }
  Options &set_penalties(double p1, double p2, double p3) {
    return checked(boxpack_options_set_penalties(get(), p1, p2, p3));
  }
  Options &set_ralg_params(const RalgParams &params) {
    return checked(boxpack_options_set_ralg_params(get(), &params));
  }
  Options &clear_ralg_params() { return checked(boxpack_options_set_ralg_params(get(), nullptr)); }

  /// A packing to start from, with `sizes` as turned.
  Options &set_start(const std::vector<double> &sides, const std::vector<double> &centers,
                     const std::vector<double> &sizes) {
    if (centers.empty()) throw detail::wrong_length("centers", 0, "those of one box or more");
    const int dim = detail::to_int(sides.size());
    const int count = detail::count_boxes(centers, "centers", dim);
    const double *turned = detail::checked_data(sizes, "sizes", centers.size(), "as many as centers");
    return checked(boxpack_options_set_start(get(), dim, count, sides.data(), centers.data(), turned));
  }
  Options &set_start_in_containers(const Packing &packing) {
    const std::size_t boxes = packing.container_of.size();
    if (boxes == 0) throw detail::wrong_length("container_of", 0, "one for each box");
    const std::size_t axes = packing.centers.size() / boxes;
    if (axes == 0 || packing.centers.size() % boxes != 0) {
      throw detail::wrong_length("centers", packing.centers.size(), "dim for each box of container_of");
    }
    detail::check_lengths(packing, axes, boxes);
    const double *turned = detail::checked_data(packing.sizes, "sizes", boxes * axes, "as many as centers");
    return checked(boxpack_options_set_start_in_containers_with(
        get(), detail::to_int(axes), detail::to_int(boxes), detail::to_int(packing.types.size()), packing.types.data(),
        packing.sides.data(), packing.container_of.data(), packing.centers.data(), turned, detail::turns_of(packing)));
  }
  Options &clear_start() { return checked(boxpack_options_set_start(get(), 0, 0, nullptr, nullptr, nullptr)); }

  /// Keeps the best result of a run in a .json or .csv file; in none if `path` is empty.
  Options &set_checkpoint(const std::string &path) {
    return checked(boxpack_options_set_checkpoint(get(), path.empty() ? nullptr : detail::c_text(path)));
  }
  /// Carries on from a result of the same problem.
  Options &resume(const Result &earlier) { return checked(boxpack_options_resume(get(), earlier.get())); }

  /// Runs on rank 0, where its exception is rethrown; the other ranks see a run that a callback stopped.
  /// `nullptr` removes it.
  Options &set_progress(Progress progress) {
    return install(boxpack_options_set_progress, call_progress, std::move(progress), progress_);
  }
  Options &set_multistart_progress(MultistartProgress progress) {
    return install(boxpack_options_set_multistart_progress, call_multistart_progress, std::move(progress),
                   multistart_progress_);
  }
  Options &set_observer(Observer observer) {
    return install(boxpack_options_set_observer, call_observer, std::move(observer), observer_);
  }
  Options &set_packing_observer(PackingObserver observer) {
    return install(boxpack_options_set_packing_observer, call_packing_observer, std::move(observer), packing_observer_);
  }

  /// Turns a multistart into basin hopping, or back with `nullptr`. Runs on rank 0, where its exception is rethrown;
  /// the other ranks throw an `Error` with `BOXPACK_ERROR_CALLBACK`.
  Options &set_move(Move hop) { return install(boxpack_options_set_move, call_move, std::move(hop), move_); }

  /// The C handle, which this object still owns.
  boxpack_options *get() noexcept { return handle_.get(); }
  const boxpack_options *get() const noexcept { return handle_.get(); }

 private:
  Options &checked(int code) {
    detail::check(code);
    return *this;
  }

  // The function lives on the heap, so that its address outlasts a move of the options.
  template <class Setter, class Trampoline, class Function>
  Options &install(Setter set, Trampoline trampoline, Function function, std::unique_ptr<Function> &slot) {
    std::unique_ptr<Function> held(function ? new Function(std::move(function)) : nullptr);
    detail::check(set(get(), held ? trampoline : nullptr, held.get()));
    slot = std::move(held);
    return *this;
  }

  static int call_progress(const boxpack_result *best, void *user) noexcept {
    return detail::Run::watch([&]() -> bool {
      Result view(nullptr);
      view.lent_ = best;
      return (*static_cast<Progress *>(user))(view);
    });
  }

  static int call_multistart_progress(int n, const double *x, const MultistartReport *report, void *user) noexcept {
    return detail::Run::watch([&]() -> bool {
      const std::vector<double> best(x, x ? x + n : x);
      return (*static_cast<MultistartProgress *>(user))(best, *report);
    });
  }

  static int call_observer(int n, std::int64_t start, const double *x, const RalgReport *report, void *user) noexcept {
    return detail::Run::watch(
        [&]() -> bool { return (*static_cast<Observer *>(user))(start, std::vector<double>(x, x + n), *report); });
  }

  static int call_packing_observer(const char *strategy, const StartReport *report, void *user) noexcept {
    return detail::Run::watch([&]() -> bool { return (*static_cast<PackingObserver *>(user))(strategy, *report); });
  }

  static int call_move(int n, std::int64_t seed, double *x, void *user) noexcept {
    return detail::Run::watch([&]() -> bool {
      std::vector<double> point(x, x + n);
      (*static_cast<Move *>(user))(seed, point);
      std::copy_n(detail::checked_data(point, "the move's x", static_cast<std::size_t>(n), "as on entry"), n, x);
      return false;
    });
  }

  std::unique_ptr<boxpack_options, void (*)(boxpack_options *)> handle_;
  std::unique_ptr<Progress> progress_;
  std::unique_ptr<MultistartProgress> multistart_progress_;
  std::unique_ptr<Observer> observer_;
  std::unique_ptr<Move> move_;
  std::unique_ptr<PackingObserver> packing_observer_;
};

}  // namespace boxpack

#endif
