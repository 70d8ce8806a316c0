cmake_minimum_required(VERSION 3.21)
project(binding_tests LANGUAGES CXX Fortran)
set(CMAKE_CXX_STANDARD 11)
set(CMAKE_CXX_EXTENSIONS OFF)

find_package(boxpack REQUIRED)
# A second search, as from another directory of a project, must do no harm.
find_package(boxpack 0.1 REQUIRED)
enable_testing()

add_library(fortran_support support.f90)
target_link_libraries(fortran_support PUBLIC boxpack::fortran)

add_executable(cpp_local local.cpp)
target_link_libraries(cpp_local PRIVATE boxpack::boxpack)
add_executable(fortran_local local.f90)
target_link_libraries(fortran_local PRIVATE fortran_support)
add_test(NAME cpp_local COMMAND cpp_local "${boxpack_VERSION}" "${boxpack_MPI}")
add_test(NAME fortran_local COMMAND fortran_local "${boxpack_VERSION}" "${boxpack_MPI}")

if(NOT boxpack_MPI STREQUAL "none")
  add_executable(cpp_ranks ranks.cpp)
  target_link_libraries(cpp_ranks PRIVATE boxpack::boxpack)
  add_executable(fortran_ranks ranks.f90)
  target_link_libraries(fortran_ranks PRIVATE fortran_support)
  foreach(test cpp_ranks fortran_ranks)
    add_test(NAME ${test} COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3 $<TARGET_FILE:${test}>)
  endforeach()
endif()
