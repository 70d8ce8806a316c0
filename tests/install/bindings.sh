#!/usr/bin/env bash
# The C++ wrapper and the Fortran module do what the C functions do, and refuse what only they can see.
set -euo pipefail
source "$(dirname "$0")/common.sh"

for mpi in openmpi mpich; do
  install_boxpack "$mpi"
  test_copy "$root/tests/install/bindings"
  passed "$mpi: the C++ and Fortran tests"
done

for program in cpp_local fortran_local; do
  quietly valgrind --error-exitcode=9 --leak-check=full --errors-for-leak-kinds=definite --fair-sched=try \
    "project/build/$program"
  passed "$program is clean under valgrind"
done
fails_with "a Fortran error without stat" project/build/fortran_local unchecked -- 'boxpack: weights has shape \(1\)'

# The installed module was made by another compiler, as far as the package can tell.
cp -r "$prefix" other-compiler
prefix=$work/other-compiler
sed -i 's/STREQUAL "GNU [0-9.]*"/STREQUAL "Other 1"/' "$(find "$prefix" -name boxpackConfig.cmake)"
find "$prefix" \( -name '*.mod' -o -name libboxpack_fortran.a \) -delete
test_copy "$root/tests/install/bindings"
passed "another Fortran compiler gets the module from its source"
