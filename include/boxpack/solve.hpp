// Part of boxpack.hpp: packing runs.

#ifndef BOXPACK_SOLVE_HPP
#define BOXPACK_SOLVE_HPP

#include "options.hpp"
#include "problem.hpp"

namespace boxpack {
namespace detail {

template <class Solve>
Result run_solve(Solve solve) {
  Run run;
  boxpack_result *out = nullptr;
  const int code = solve(&out);
  Result result(out);
  run.finish(code);
  return result;
}

}  // namespace detail

/// Packs on the threads of this process. Makes no MPI call.
inline Result solve_local(const Problem &problem, const Options &options = Options()) {
  return detail::run_solve(
      [&](boxpack_result **out) { return boxpack_solve_local(problem.get(), options.get(), out); });
}

#if defined(BOXPACK_HAS_MPI)
/// Packs on all ranks of `comm`. Collective: rank 0's problem and options count, and all get the result or the error.
inline Result solve(MPI_Comm comm, const Problem &problem, const Options &options = Options()) {
  return detail::run_solve(
      [&](boxpack_result **out) { return boxpack_solve(comm, problem.get(), options.get(), out); });
}

/// The same call for a rank other than 0, which needs no problem.
inline Result solve(MPI_Comm comm) {
  return detail::run_solve([&](boxpack_result **out) { return boxpack_solve(comm, nullptr, nullptr, out); });
}
#endif

}  // namespace boxpack

#endif
