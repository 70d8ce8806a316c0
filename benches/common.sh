# shellcheck shell=bash
# Shared by the benchmark scripts: builds the library without MPI, and compiles C++ against it.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
out=$PWD/target/benches

# These would tie OpenBLAS to another CPU's kernels, or give it more cores than the others have.
unset OPENBLAS_CORETYPE OPENBLAS_L2_SIZE
export OPENBLAS_NUM_THREADS=1

cargo build --quiet --release --lib --no-default-features --target-dir "$out"

compile() {
  "${CXX:-c++}" -std=c++17 -O3 -march=native -Wall -Wextra -Werror -DBOXPACK_NO_MPI -Iinclude "$@"
}

link() {
  compile "$@" "$out/release/libboxpack.a" -lpthread -ldl
}
