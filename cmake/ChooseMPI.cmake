# Chooses the MPI to build for, and sets mpi_family to what boxpack_mpi_name() will give.

if(NOT BOXPACK_MPI)
  set(mpi_family none)
  set(BOXPACK_NO_MPI ON)
  return()
endif()

if(BOXPACK_ANY_MPI)
  set(mpi_family any)
  # An enclosing project's programs still need an MPI of their own.
  if(NOT PROJECT_IS_TOP_LEVEL)
    _boxpack_name_mpi_tools(mpicc)
    find_package(MPI QUIET)
  endif()
  message(STATUS "boxpack: building for any MPI")
  return()
endif()

if(NOT MPI_C_COMPILER AND NOT "$ENV{MPICC}" STREQUAL "")
  set(MPI_C_COMPILER "$ENV{MPICC}" CACHE STRING "MPI compiler for C" FORCE)
endif()
if(MPI_C_COMPILER)
  # FindMPI would take another MPI in place of a mistyped one, and keeps the first one's libraries after a change.
  _boxpack_locate(wrapper "${MPI_C_COMPILER}")
  if(NOT wrapper)
    message(FATAL_ERROR "The MPI compiler `${MPI_C_COMPILER}` does not exist; correct -DMPI_C_COMPILER.")
  elseif(_boxpack_mpicc AND NOT wrapper STREQUAL _boxpack_mpicc)
    message(FATAL_ERROR "This build directory is for ${_boxpack_mpicc}; use a fresh one for ${wrapper}.")
  endif()
endif()

_boxpack_name_mpi_tools(mpicc)
find_package(MPI QUIET)
if(NOT MPI_C_FOUND)
  message(FATAL_ERROR
    "No MPI for C was found. Install one (on Debian and Ubuntu: libopenmpi-dev), name its wrapper with "
    "-DMPI_C_COMPILER=<mpicc>, or build without MPI with -DBOXPACK_MPI=OFF.")
endif()
_boxpack_locate(wrapper "${MPI_C_COMPILER}")
set(_boxpack_mpicc "${wrapper}" CACHE INTERNAL "")

_boxpack_mpi_family(mpi_family C)
_boxpack_find_mpi_mismatch(mismatch "${mpi_family}")
if(mismatch)
  message(FATAL_ERROR "${mismatch}")
endif()
if(mpi_family STREQUAL "the standard ABI")
  # mpi-sys cannot read its header, and the build for any MPI speaks that ABI.
  set(mpi_family any)
endif()
string(COMPARE EQUAL "${mpi_family}" "Open MPI" BOXPACK_BUILT_FOR_OPEN_MPI)
string(COMPARE EQUAL "${mpi_family}" "MPICH" BOXPACK_BUILT_FOR_MPICH)
message(STATUS "boxpack: building for ${mpi_family} (${MPI_C_COMPILER})")
