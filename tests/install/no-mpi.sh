#!/usr/bin/env bash
# Without MPI, boxpack builds and works with neither MPI nor libclang.
set -euo pipefail
source "$(dirname "$0")/common.sh"

# What is compiled already could hide a need for either, so the dependencies are checked too.
quietly cargo tree --locked --manifest-path "$root/Cargo.toml" --no-default-features --features cli --prefix none
if grep -E '^(mpi|mpi-sys|bindgen|clang-sys) ' log; then fail "those crates need MPI or libclang"; fi
passed "no dependency needs MPI or libclang"

strict+=(-DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON)
MPICC=$work/absent LIBCLANG_PATH=$work/absent install_boxpack none
check_library "$prefix"
quietly ldd "$prefix/bin/boxpack" "$(find "$prefix" -name libboxpack.so)"
if grep -E 'libmpi|libclang' log; then fail "the build without MPI loads those libraries"; fi
passed "it builds, and loads no MPI"
check_untouched "$scratch/source"

test_copy "$root/c_examples"
test_copy "$root/tests/install/bindings"
command_job "$prefix/bin/boxpack"
passed "it works from C, C++, Fortran and the command line"
