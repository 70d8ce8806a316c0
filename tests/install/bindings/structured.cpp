// A packing takes a structured binding of six names.
#include <boxpack.hpp>

int main() {
  boxpack::Packing packing = {{0}, {4, 4}, {0}, {1, 1}, {2, 2}, {7}};
  auto &[types, sides, container_of, centers, sizes, steps] = packing;
  centers[0] = -1;
  const auto [types_copy, sides_copy, container_of_copy, centers_copy, sizes_copy, steps_copy] = packing;
  return !(centers_copy[0] == -1 && sides_copy[0] == 4 && sizes_copy[0] == 2 && steps_copy[0] == 7);
}
