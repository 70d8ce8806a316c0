cmake_minimum_required(VERSION 3.21...3.31)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(boxpack VERSION ${version} DESCRIPTION "Packs boxes into the smallest container" LANGUAGES C)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS Cargo.toml)

# Inside another project, the Fortran module is wanted only if that project has Fortran.
if(PROJECT_IS_TOP_LEVEL AND NOT DEFINED BOXPACK_FORTRAN)
  include(CheckLanguage)
  check_language(Fortran)
endif()
set(has_fortran OFF)
if(CMAKE_Fortran_COMPILER_LOADED OR (PROJECT_IS_TOP_LEVEL AND CMAKE_Fortran_COMPILER))
  set(has_fortran ON)
endif()

option(BOXPACK_MPI "Build the functions that take a communicator" ON)
option(BOXPACK_ANY_MPI "Link no MPI, and use the one that the host has loaded" OFF)
option(BOXPACK_FORTRAN "Build the Fortran module" ${has_fortran})
option(BOXPACK_CLI "Build the boxpack command" ${PROJECT_IS_TOP_LEVEL})
option(BOXPACK_PYTHON "Install the library into the Python package; pyproject.toml sets it" OFF)
option(BOXPACK_INSTALL "Add boxpack's install rules" ${PROJECT_IS_TOP_LEVEL})
set(BOXPACK_CARGO_PROFILE release CACHE STRING "The cargo profile, whatever CMAKE_BUILD_TYPE is")
set(BOXPACK_CARGO_TARGET_DIR "" CACHE PATH "Cargo's target directory, for one MPI only; by default in the build tree")
set(BOXPACK_CARGO_FLAGS "" CACHE STRING "More arguments of cargo build, such as --offline")
set(BOXPACK_SYSROOT "" CACHE PATH "An older system's root, whose C library is linked against")
mark_as_advanced(BOXPACK_PYTHON BOXPACK_CARGO_PROFILE BOXPACK_CARGO_TARGET_DIR BOXPACK_CARGO_FLAGS BOXPACK_SYSROOT)

if(BOXPACK_FORTRAN)
  enable_language(Fortran)
endif()

include(cmake/boxpackMPI.cmake)
include(cmake/boxpackTargets.cmake)
include(cmake/ChooseMPI.cmake)
include(cmake/Cargo.cmake)

configure_file(cmake/boxpack_config.h.in include/boxpack_config.h)
_boxpack_add_libraries(
  SCOPE GLOBAL
  MPI "${mpi_family}"
  SHARED "${shared_library}"
  STATIC "${static_library}"
  STATIC_NEEDS ${system_libraries}
  INCLUDE "${PROJECT_SOURCE_DIR}/include" "${PROJECT_BINARY_DIR}/include")
add_dependencies(boxpack::boxpack boxpack_cargo)
add_dependencies(boxpack::static boxpack_cargo)

if(BOXPACK_FORTRAN)
  _boxpack_compile_fortran("${PROJECT_SOURCE_DIR}/include/boxpack.F90")
endif()

if(BOXPACK_INSTALL)
  include(cmake/Install.cmake)
  if(PROJECT_IS_TOP_LEVEL)
    include(cmake/Package.cmake)
  endif()
endif()
