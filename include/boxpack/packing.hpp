// Part of boxpack.hpp: a packing in any number of containers.

#ifndef BOXPACK_PACKING_HPP
#define BOXPACK_PACKING_HPP

#include "error.hpp"

namespace boxpack {

/// A result's packing, or anyone's to verify or to start from.
struct Packing {
  /// For each container, the number of its type in the problem's list.
  std::vector<int> types;
  /// `dim` for each container.
  std::vector<double> sides;
  /// For each box, its container or `BOXPACK_LEFT_OUT`.
  std::vector<int> container_of;
  /// `dim` for each box, from the middle of its own container.
  std::vector<double> centers;
  /// `dim` for each box, as turned.
  std::vector<double> sizes;
  /// For each box, its place in its container's loading order, or -1. May be empty.
  std::vector<int> steps;
};

namespace detail {

/// Checks the lengths of all but the sizes and the steps, which may be optional.
inline void check_lengths(const Packing &packing, std::size_t axes, std::size_t boxes) {
  checked_data(packing.sides, "sides", packing.types.size() * axes, "dim for each of the types");
  checked_data(packing.container_of, "container_of", boxes, "one for each box");
  checked_data(packing.centers, "centers", boxes * axes, "count * dim");
}

}  // namespace detail
}  // namespace boxpack

#endif
