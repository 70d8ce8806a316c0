#!/usr/bin/env bash
# Packs unequal circles on two ranks, by uniform starts and by basin hopping. It needs two idle cores.
# Usage: benches/hopping.sh [SECONDS SEEDS [uniform] [hopping]]
# MPICC and MPIRUN choose the MPI.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib/mpi.sh
source scripts/lib/mpi.sh

(($# > 0)) || set -- 10 5 uniform hopping
out=$PWD/target/benches-$(basename "${MPICC:-mpicc}")
cargo build --quiet --release --lib --target-dir "$out"
"${MPICC:-mpicc}" -O3 -march=native -Wall -Wextra -Werror -Iinclude -Itests/support benches/hopping.c \
  "$out/release/libboxpack.a" -lpthread -ldl -lm -o "$out/hopping"
on_ranks "${MPIRUN:-mpirun}" 2 "$out/hopping" "$@"
