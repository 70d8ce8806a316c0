#!/usr/bin/env bash
# Checks the format and the warnings of the Rust code, the shell scripts and the benchmarks.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/mpi.sh

cargo fmt --check
export CARGO_TARGET_DIR=target/openmpi
MPICC=$(mpi_tool openmpi mpicc) cargo clippy --locked --all-targets -- -D warnings
cargo clippy --locked --all-targets --no-default-features -- -D warnings

find . -type d \( -name target -o -name 'build*' -o -name .git \) -prune -o -name '*.sh' -print0 |
  xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR .ci/run

# Optimised, since some warnings come from the optimiser.
find benches -name '*.cpp' -print0 | xargs -0 -n 1 \
  c++ -std=c++17 -O2 -Wall -Wextra -Werror -DBOXPACK_NO_MPI -DENTRY=five_pass_plain -Iinclude -S -o /dev/null
find benches -name '*.c' -print0 | xargs -0 -n 1 \
  "$(mpi_tool openmpi mpicc)" -O2 -Wall -Wextra -Werror -Iinclude -Itests/support -S -o /dev/null
