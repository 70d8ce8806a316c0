// Part of boxpack.hpp: the result of a packing run.

#ifndef BOXPACK_RESULT_HPP
#define BOXPACK_RESULT_HPP

#include <cstdint>
#include <memory>

#include "problem.hpp"

namespace boxpack {

enum class Method { automatic = BOXPACK_METHOD_AUTO, paper = BOXPACK_METHOD_PAPER };

enum class Status {
  optimal = BOXPACK_STATUS_OPTIMAL,
  feasible = BOXPACK_STATUS_FEASIBLE,
  infeasible = BOXPACK_STATUS_INFEASIBLE,
  not_found = BOXPACK_STATUS_NOT_FOUND
};

enum class StopReason {
  running = BOXPACK_STOP_RUNNING,
  proof = BOXPACK_STOP_PROOF,
  target = BOXPACK_STOP_TARGET,
  time_limit = BOXPACK_STOP_TIME_LIMIT,
  max_starts = BOXPACK_STOP_MAX_STARTS,
  callback = BOXPACK_STOP_CALLBACK
};

/// How the boxes stand: for each, the share of its base that is supported, and the weight on it.
struct Bearings {
  std::vector<double> support, loads;
};

/// What a load planner checks, container by container; see `boxpack_result_survey`.
struct Survey {
  std::vector<double> loading_lengths, heaviest_metres, reaches, free_sizes, axle_loads;
};

/// The best packing of a run, if any, and how the run went. Movable.
class Result {
 public:
  /// Takes over a C handle.
  explicit Result(boxpack_result *owned) noexcept : owned_(owned, boxpack_result_free) {}

  /// Reads and verifies a result of `problem`. An invalid packing is `not_found`, and the message names its fault.
  static Result read(const std::string &path, const Problem &problem) {
    boxpack_result *made = nullptr;
    detail::check(boxpack_result_read(detail::c_text(path), problem.get(), &made));
    return Result(made);
  }
  /// To a .json or .csv file. Here and below, `problem` is the one that was solved.
  void write(const Problem &problem, const std::string &path) const {
    detail::check(boxpack_result_write(get(), problem.get(), detail::c_text(path)));
  }
  /// To an .svg or .html file.
  void draw(const Problem &problem, const std::string &path) const {
    detail::check(boxpack_result_draw(get(), problem.get(), detail::c_text(path)));
  }
  std::string json(const Problem &problem) const {
    return detail::made_text([&](char **out) { return boxpack_result_json(get(), problem.get(), out); });
  }

  int dim() const noexcept { return boxpack_result_dim(get()); }
  int count() const noexcept { return boxpack_result_count(get()); }
  Status status() const noexcept { return static_cast<Status>(boxpack_result_status(get())); }
  bool has_packing() const noexcept { return status() == Status::optimal || status() == Status::feasible; }
  StopReason stop_reason() const noexcept { return static_cast<StopReason>(boxpack_result_stop_reason(get())); }
  /// Why there is no packing; empty if there is one.
  std::string message() const { return boxpack_result_message(get()); }
  /// NaN if there is no packing.
  double score() const noexcept { return boxpack_result_score(get()); }
  /// NaN if none is known.
  double bound() const noexcept { return boxpack_result_bound(get()); }
  int container_count() const noexcept { return boxpack_result_container_count(get()); }
  double volume() const noexcept { return boxpack_result_volume(get()); }
  double lower_bound() const noexcept { return boxpack_result_lower_bound(get()); }
  std::int64_t starts() const noexcept { return boxpack_result_starts(get()); }
  double seconds() const noexcept { return boxpack_result_seconds(get()); }
  double seconds_to_best() const noexcept { return boxpack_result_seconds_to_best(get()); }

  /// Empty if the result's file does not say how it was made. The next four then mean nothing.
  std::string version() const { return boxpack_result_version(get()); }
  Method method() const noexcept { return static_cast<Method>(boxpack_result_method(get())); }
  std::int64_t seed() const noexcept { return boxpack_result_seed(get()); }
  int ranks() const noexcept { return boxpack_result_ranks(get()); }
  int threads() const noexcept { return boxpack_result_threads(get()); }

  // The rest throw if there is no packing; `sides` and `center_of_gravity` also unless it has one container.
  std::vector<double> sides() const { return array(boxpack_result_sides, dim()); }
  std::vector<double> centers() const { return array(boxpack_result_centers, count() * dim()); }
  std::vector<double> sizes() const { return array(boxpack_result_sizes, count() * dim()); }
  std::vector<int> turns() const { return array(boxpack_result_turns, count() * dim()); }
  std::vector<double> center_of_gravity() const { return array(boxpack_result_center_of_gravity, dim()); }

  Packing packing() const {
    Packing all;
    all.types.resize(containers());
    all.sides.resize(containers() * axes());
    detail::check(boxpack_result_containers(get(), all.types.data(), all.sides.data(), nullptr));
    all.container_of = array(boxpack_result_container_of, count());
    all.centers = centers();
    all.sizes = sizes();
    all.steps = array(boxpack_result_steps, count());
    all.turns = turns();
    return all;
  }
  /// `dim` for each container.
  std::vector<double> centers_of_gravity() const {
    std::vector<double> all(containers() * axes());
    detail::check(boxpack_result_containers(get(), nullptr, nullptr, all.data()));
    return all;
  }
  /// `problem` is the one that was solved.
  Bearings bearings(const Problem &problem) const {
    const std::vector<double> zeros(static_cast<std::size_t>(count()));
    Bearings all = {zeros, zeros};
    detail::check(boxpack_result_bearings(get(), problem.get(), all.support.data(), all.loads.data()));
    return all;
  }
  Survey survey(const Problem &problem) const {
    const std::vector<double> zeros(containers());
    const std::vector<double> spaces(containers() * axes()), loads(containers() * 2);
    Survey all = {zeros, zeros, zeros, spaces, loads};
    detail::check(boxpack_result_survey(get(), problem.get(), all.loading_lengths.data(), all.heaviest_metres.data(),
                                        all.reaches.data(), all.free_sizes.data(), all.axle_loads.data()));
    return all;
  }

  /// The C handle, which this object still owns.
  const boxpack_result *get() const noexcept { return owned_ ? owned_.get() : lent_; }

 private:
  friend class Options;

  std::size_t axes() const { return static_cast<std::size_t>(dim()); }
  std::size_t containers() const { return static_cast<std::size_t>(container_count()); }
  template <class T>
  std::vector<T> array(int (*reader)(const boxpack_result *, T *), int length) const {
    std::vector<T> values(static_cast<std::size_t>(length));
    detail::check(reader(get(), values.data()));
    return values;
  }

  std::unique_ptr<boxpack_result, void (*)(boxpack_result *)> owned_;
  const boxpack_result *lent_ = nullptr;  // to a progress callback
};

}  // namespace boxpack

#endif
