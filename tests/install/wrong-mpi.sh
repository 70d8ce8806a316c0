#!/usr/bin/env bash
# A program of one MPI with a library of the other gets a message that names both and the fix, never a crash.
set -euo pipefail
source "$(dirname "$0")/common.sh"
sources=$root/tests/install/wrong_mpi
declare -A family=([openmpi]="Open MPI" [mpich]=MPICH)

# Usage: refused_at_run_time DESCRIPTION PROGRAM. The program succeeds if boxpack returns its error to it.
refused_at_run_time() {
  quietly mpi_job "$other" "$2"
  said "${message[@]}"
  passed "$1 is refused at run time"
}

for built in openmpi mpich; do
  other=$([[ $built == mpich ]] && echo openmpi || echo mpich)
  echo "A library for $built and a program of $other:"
  message=("built for ${family[$built]}, but [^;]*${family[$other]}" "rebuild boxpack")
  mpicc=$(mpi_tool "$other" mpicc) mpicxx=$(mpi_tool "$other" mpicxx) mpifort=$(mpi_tool "$other" mpifort)
  install_boxpack "$other"
  other_include=$prefix/include
  install_boxpack "$built"

  fails_with "a C project" configure_copy "$root/c_examples" -DMPI_C_COMPILER="$mpicc" -- "${message[@]}"
  fails_with "a C++ project compiled by the wrapper" \
    configure_copy "$root/cpp_examples" -DCMAKE_CXX_COMPILER="$mpicxx" -- "${message[@]}"
  fails_with "a Fortran project" \
    configure_copy "$root/fortran_examples" -DMPI_Fortran_COMPILER="$mpifort" -- "${message[@]}"
  fails_with "a project whose Fortran alone is wrong" configure_copy "$root/fortran_examples" \
    -DMPI_C_COMPILER="$(mpi_tool "$built" mpicc)" -DMPI_Fortran_COMPILER="$mpifort" -- "${message[@]}" "Fortran code"
  fails_with "a project of the static library" \
    configure_copy "$root/tests/install/static" -DMPI_C_COMPILER="$mpicc" -- "${message[@]}"

  pkg_config --cflags boxpack
  fails_with "compiling C" "$mpicc" "${flags[@]}" -c "$sources/solve.c" -- "${message[@]}"
  fails_with "compiling C++" "$mpicxx" "${flags[@]}" -c "$root/cpp_examples/paper_tables.cpp" -- "${message[@]}"

  # The header of another install passes, as when a module system swaps the library under a program.
  pkg_config --libs boxpack
  quietly "$mpicc" "${c_flags[@]}" -I"$other_include" "$sources/solve.c" "${flags[@]}" -o c_shared
  refused_at_run_time "C with the shared library" ./c_shared

  for mpi_module in mpi mpi_f08; do
    pkg_config --cflags --libs boxpack-fortran
    quietly "$mpifort" -DMPI_MODULE="$mpi_module" "$sources/solve.F90" -Wl,--as-needed "${flags[@]}" -o fortran_shared
    refused_at_run_time "Fortran with $mpi_module and the shared library" ./fortran_shared
  done

  pkg_config --static --cflags --libs boxpack-fortran
  static=("${flags[@]/%-lboxpack/-l:libboxpack.a}")
  quietly "$mpicc" -I"$other_include" "$sources/solve.c" "${static[@]}" -o c_static
  refused_at_run_time "C with the static library" ./c_static
  quietly "$mpifort" -DMPI_MODULE=mpi "$sources/solve.F90" "${static[@]}" -o fortran_static
  refused_at_run_time "Fortran with the static library" ./fortran_static

  quietly "$(mpi_tool "$built" mpifort)" "$root/fortran_examples/paper_table1.f90" "${static[@]}" -o right_static
  quietly mpi_job "$built" ./right_static
  passed "Fortran of the right MPI works with the static library"
done

echo "Building boxpack itself:"
configure=(cmake -S "$root" -B build -DBOXPACK_FORTRAN=OFF)
fails_with "a mistyped wrapper" "${configure[@]}" -DMPI_C_COMPILER=mpicc.typo -- 'mpicc.typo. does not exist'
quietly "${configure[@]}" -DMPI_C_COMPILER="$(mpi_tool mpich mpicc)"
said "building for MPICH"
fails_with "another MPI in one build directory" \
  "${configure[@]}" -DMPI_C_COMPILER="$(mpi_tool openmpi mpicc)" -- "use a fresh one"
LIBCLANG_PATH=$work/absent quietly "${configure[@]}" -DMPI_C_COMPILER="$(mpi_tool mpich mpicc)"
said "libclang was not found" BOXPACK_ANY_MPI
passed "a missing libclang is named"
