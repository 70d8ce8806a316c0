#!/usr/bin/env bash
# Checks the format and the warnings of the Rust code, the shell scripts, Python and the benchmarks.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/mpi.sh
source scripts/lib/cargo.sh
source scripts/lib/tools.sh

cargo fmt --all --check
cargo fmt --check --manifest-path fuzz/.package/Cargo.toml
rustfmt --check --edition 2021 portable/functions_and_types.rs

use_target_dir lint
# With the tests' profile, the build scripts and macros are compiled already.
clippy() { cargo clippy --locked --profile test "$@" -- -D warnings; }
MPICC=$(mpi_tool openmpi mpicc) clippy --workspace --all-targets
clippy --all-targets --no-default-features
clippy --manifest-path fuzz/.package/Cargo.toml --config 'env.CUSTOM_LIBFUZZER_PATH="/unused/libfuzzer.a"'

# The build for any MPI, and its bindings under the settings of the crate that includes them.
host=$(rustc -vV | sed -n 's/^host: //p')
sed "s|@rust_host@|$host|; s|@PROJECT_SOURCE_DIR@|$PWD|" cmake/any-mpi.toml.in >"$CARGO_TARGET_DIR/any-mpi.toml"
clippy --lib --bins --config "$CARGO_TARGET_DIR/any-mpi.toml"
clippy-driver --edition 2021 --crate-type lib --emit metadata --out-dir "$CARGO_TARGET_DIR" -D warnings \
  -A nonstandard-style portable/functions_and_types.rs

find . -type d \( -name target -o -name 'build*' -o -name .git \) -prune -o -name '*.sh' -print0 |
  xargs -0 shellcheck --external-sources --source-path=SCRIPTDIR .ci/run

# Optimised, since some warnings come from the optimiser.
find benches -name '*.cpp' -print0 | xargs -0 -n 1 \
  c++ -std=c++17 -O2 -Wall -Wextra -Werror -DBOXPACK_NO_MPI -DENTRY=five_pass_plain -Iinclude -S -o /dev/null
find benches -name '*.c' -print0 | xargs -0 -n 1 \
  "$(mpi_tool openmpi mpicc)" -O2 -Wall -Wextra -Werror -Iinclude -Itests/support -S -o /dev/null

need_tool checkers
checkers=$tools/checkers
"$checkers/bin/ruff" check --no-cache --isolated --line-length 120 benches
"$checkers/bin/ruff" check --no-cache python scripts tests/python tests/released
"$checkers/bin/ruff" format --no-cache --check python scripts tests/python tests/released
"$checkers/bin/mypy" --cache-dir "$checkers/cache" --strict python/boxpack scripts
"$checkers/bin/mypy" --cache-dir "$checkers/cache" --disallow-untyped-defs --ignore-missing-imports benches
