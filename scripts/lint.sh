#!/usr/bin/env bash
# Checks the format and the warnings of the Rust code, the shell scripts and the benchmarks, C++ and Python.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/mpi.sh

cargo fmt --check
export CARGO_TARGET_DIR=target/openmpi
MPICC=$(mpi_tool openmpi mpicc) cargo clippy --locked --all-targets -- -D warnings
cargo clippy --locked --all-targets --no-default-features -- -D warnings
cargo fmt --check --manifest-path fuzz/.package/Cargo.toml
cargo clippy --locked --manifest-path fuzz/.package/Cargo.toml -- -D warnings

find . -type d \( -name target -o -name 'build*' -o -name .git \) -prune -o -name '*.sh' -print0 |
  xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR .ci/run

# Optimised, since some warnings come from the optimiser.
find benches -name '*.cpp' -print0 | xargs -0 -n 1 \
  c++ -std=c++17 -O2 -Wall -Wextra -Werror -DBOXPACK_NO_MPI -DENTRY=five_pass_plain -Iinclude -S -o /dev/null
find benches -name '*.c' -print0 | xargs -0 -n 1 \
  "$(mpi_tool openmpi mpicc)" -O2 -Wall -Wextra -Werror -Iinclude -Itests/support -S -o /dev/null

# The checkers are pinned, so that a new release of one cannot fail an old commit.
checkers=target/python
[[ -x $checkers/bin/mypy ]] || { python3 -m venv "$checkers" && "$checkers/bin/pip" install -q ruff==0.17.8 mypy==2.5.0; }
"$checkers/bin/ruff" check --no-cache --line-length 120 benches
"$checkers/bin/mypy" --cache-dir "$checkers/cache" --disallow-untyped-defs --ignore-missing-imports benches
