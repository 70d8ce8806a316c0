// Part of boxpack.hpp: a packing in any number of containers.

#ifndef BOXPACK_PACKING_HPP
#define BOXPACK_PACKING_HPP

#include <tuple>
#include <utility>

#include "error.hpp"

namespace boxpack {

/// A result's packing, or anyone's to verify or to start from.
struct Packing {
#if __cplusplus < 201402L
  // In C++11 a default for `turns` takes away the initialisation by braces, which these give back.
  Packing() = default;
  Packing(std::vector<int> of_types, std::vector<double> with_sides, std::vector<int> in = {},
          std::vector<double> at = {}, std::vector<double> turned = {}, std::vector<int> order = {},
          std::vector<int> rotations = {})
      : types(std::move(of_types)), sides(std::move(with_sides)), container_of(std::move(in)), centers(std::move(at)),
        sizes(std::move(turned)), steps(std::move(order)), turns(std::move(rotations)) {}
#endif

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
  /// `dim` for each box; see `boxpack_result_turns`. If it is empty, each box has the simplest turn for its size.
  std::vector<int> turns{};

#if __cplusplus >= 201703L
  /// A structured binding names the six members before `turns`.
  template <std::size_t I>
  auto &get() {
    return std::get<I>(std::tie(types, sides, container_of, centers, sizes, steps));
  }
  template <std::size_t I>
  const auto &get() const {
    return const_cast<Packing *>(this)->get<I>();
  }
#endif
};

namespace detail {

/// Checks the lengths of the members that are never optional.
inline void check_lengths(const Packing &packing, std::size_t axes, std::size_t boxes) {
  checked_data(packing.sides, "sides", packing.types.size() * axes, "dim for each of the types");
  checked_data(packing.container_of, "container_of", boxes, "one for each box");
  checked_data(packing.centers, "centers", boxes * axes, "count * dim");
}

/// Null if the packing names none.
inline const int *turns_of(const Packing &packing) {
  if (packing.turns.empty()) return nullptr;
  return checked_data(packing.turns, "turns", packing.centers.size(), "as many as centers");
}

}  // namespace detail
}  // namespace boxpack

#if __cplusplus >= 201703L
template <>
struct std::tuple_size<boxpack::Packing> : std::integral_constant<std::size_t, 6> {};
template <std::size_t I>
struct std::tuple_element<I, boxpack::Packing> {
  using type = std::remove_reference_t<decltype(std::declval<boxpack::Packing &>().get<I>())>;
};
#endif

#endif
