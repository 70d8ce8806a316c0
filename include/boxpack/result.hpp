// Part of boxpack.hpp: the result of a packing run.

#ifndef BOXPACK_RESULT_HPP
#define BOXPACK_RESULT_HPP

#include <cstdint>
#include <memory>

#include "error.hpp"

namespace boxpack {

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

/// The best packing of a run, if any, and how the run went. Movable.
class Result {
 public:
  /// Takes over a C handle.
  explicit Result(boxpack_result *owned) noexcept : owned_(owned, boxpack_result_free) {}

  int dim() const noexcept { return boxpack_result_dim(get()); }
  int count() const noexcept { return boxpack_result_count(get()); }
  Status status() const noexcept { return static_cast<Status>(boxpack_result_status(get())); }
  bool has_packing() const noexcept { return status() == Status::optimal || status() == Status::feasible; }
  StopReason stop_reason() const noexcept { return static_cast<StopReason>(boxpack_result_stop_reason(get())); }
  /// Why there is no packing; empty if there is one.
  std::string message() const { return boxpack_result_message(get()); }
  double volume() const noexcept { return boxpack_result_volume(get()); }
  double lower_bound() const noexcept { return boxpack_result_lower_bound(get()); }
  std::int64_t starts() const noexcept { return boxpack_result_starts(get()); }
  double seconds() const noexcept { return boxpack_result_seconds(get()); }
  double seconds_to_best() const noexcept { return boxpack_result_seconds_to_best(get()); }

  // These four throw if there is no packing.
  std::vector<double> sides() const { return read(boxpack_result_sides, dim()); }
  std::vector<double> centers() const { return read(boxpack_result_centers, count() * dim()); }
  std::vector<double> sizes() const { return read(boxpack_result_sizes, count() * dim()); }
  std::vector<double> center_of_gravity() const { return read(boxpack_result_center_of_gravity, dim()); }

  /// The C handle, which this object still owns.
  const boxpack_result *get() const noexcept { return owned_ ? owned_.get() : lent_; }

 private:
  friend class Options;

  std::vector<double> read(int (*reader)(const boxpack_result *, double *), int length) const {
    std::vector<double> values(static_cast<std::size_t>(length));
    detail::check(reader(get(), values.data()));
    return values;
  }

  std::unique_ptr<boxpack_result, void (*)(boxpack_result *)> owned_;
  const boxpack_result *lent_ = nullptr;  // to a progress callback
};

}  // namespace boxpack

#endif
