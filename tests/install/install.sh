#!/usr/bin/env bash
# An install is whole, names no path of its build, and works after a move by each way of linking.
set -euo pipefail
source "$(dirname "$0")/common.sh"

for mpi in openmpi mpich; do
  install_boxpack "$mpi"
  for file in boxpack libboxpack.{so,so.1,a} libboxpack_fortran.a boxpack.{h,hpp,F90,mod,pc} \
    boxpack_config.h boxpack-fortran.pc boxpackConfig{,Version}.cmake LICENSE; do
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

  test_copy "$root/tests/install/static" -DMAIN_JOB="$root/c_examples/paper_tables.c"
  passed "$mpi: the main job runs through boxpack::static"

  command_job mpi_job "$mpi" "$prefix/bin/boxpack"
  passed "$mpi: bin/boxpack runs under mpirun"
done

fails_with "a package that is too old" configure_copy "$root/tests/install/static" -DWANTED_VERSION=99 -- \
  'compatible with requested version "99"'

written=$(git -C "$scratch/source" status --porcelain --ignored)
[[ -z $written ]] || fail "the build wrote into the source tree: $written"
passed "the build leaves the source tree alone"
