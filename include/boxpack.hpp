// boxpack for C++11 and later: owning types, vectors, lambdas as callbacks, and errors as exceptions.
// boxpack.h states the rules of each call. Arrays go box by box: sizes[i * dim + k].

#ifndef BOXPACK_HPP
#define BOXPACK_HPP

#include "boxpack.h"
#include "boxpack/arrange.hpp"
#include "boxpack/conditions.hpp"
#include "boxpack/error.hpp"
#include "boxpack/multistart.hpp"
#include "boxpack/options.hpp"
#include "boxpack/packing.hpp"
#include "boxpack/problem.hpp"
#include "boxpack/ralg.hpp"
#include "boxpack/result.hpp"
#include "boxpack/solve.hpp"

namespace boxpack {

/// The version of the library that is running.
inline std::string version() { return boxpack_version(); }

/// "Open MPI", "MPICH", "other" or "none".
inline std::string mpi_name() { return boxpack_mpi_name(); }

}  // namespace boxpack

#endif
