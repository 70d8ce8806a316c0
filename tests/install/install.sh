#!/usr/bin/env bash
# An install is whole, names no path of its build, and works after a move by each way of linking.
set -euo pipefail
source "$(dirname "$0")/common.sh"

# Usage: check_old_programs MPI
check_old_programs() {
  local old=$root/tests/install/old mpicc mpifort
  mpicc=$(mpi_tool "$1" mpicc) mpifort=$(mpi_tool "$1" mpifort)
  pkg_config --cflags --libs boxpack
  quietly "$(mpi_tool "$1" mpicxx)" "${c_flags[@]}" -Wold-style-cast -DBINDINGS "$old/bindings.cpp" "${flags[@]}" -o old
  quietly mpi_job "$1" ./old
  quietly "$mpicc" "$old/bindings.cpp" "${flags[@]}" -lstdc++ -o old
  quietly mpi_job "$1" ./old
  passed "$1: C++ may use MPI:: after boxpack.h, and otherwise needs no library for it"

  quietly "$mpifort" -fdefault-integer-8 "$prefix/include/boxpack.F90" "$old/long_integers.f90" "${flags[@]}" -o old
  quietly mpi_job "$1" ./old
  passed "$1: Fortran may have 8-byte integers"
}

for mpi in openmpi mpich; do
  install_boxpack "$mpi"
  for file in boxpack libboxpack.{so,so.1,a} libboxpack_fortran.a boxpack.{h,hpp,F90,mod,pc} \
    boxpack_config.h boxpack-fortran.pc boxpackConfig{,Version}.cmake LICENSE THIRD-PARTY-LICENSES; do
    [[ -n $(find -L "$prefix" -type f -name "$file") ]] || fail "$file is not installed"
  done
  if grep -rIlF -e "$scratch" -e "$root" "$prefix"; then fail "those files name a path of the build"; fi
  passed "$mpi: the install is whole and names no path"

  main_job_by_pkg_config "$mpi"
  quietly ldd main_job
  said "libboxpack.so.1 => $prefix"
  passed "$mpi: the main job runs through pkg-config"

  pkg_config --static --cflags --libs boxpack
  main_job "$mpi" "${flags[@]/%-lboxpack/-l:libboxpack.a}"
  quietly readelf --dynamic main_job
  if grep -q 'NEEDED.*libboxpack' log; then fail "the static program needs the shared library"; fi
  passed "$mpi: the main job runs through the static library"

  check_archive "$(mpi_tool "$mpi" mpicc)"
  passed "$mpi: the static library leaves the host's arithmetic alone"

  test_copy "$root/tests/install/static" -DMAIN_JOB="$root/c_examples/paper_tables.c"
  passed "$mpi: the main job runs through boxpack::static"

  command_job mpi_job "$mpi" "$prefix/bin/boxpack"
  passed "$mpi: bin/boxpack runs under mpirun"

  check_old_programs "$mpi"
done

fails_with "a package that is too old" configure_copy "$root/tests/install/static" -DWANTED_VERSION=99 -- \
  'compatible with requested version "99"'
for case in "fortran:enable_language\(Fortran\)" "cobol:its components are"; do
  fails_with "the missing component ${case%%:*}" configure_copy "$root/tests/install/static" \
    -DWANTED_COMPONENT="${case%%:*}" -DMAIN_JOB="$root/c_examples/paper_tables.c" -- "${case#*:}"
done
