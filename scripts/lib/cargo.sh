# shellcheck shell=bash disable=SC2034
# Cargo's target directories for the tests. All use the profile `test`, and start as copies of the first one, so that
# each dependency is compiled once and the library again only where it differs.

targets=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/target
target_dirs=(native any lint variants)

# Either would make the build half as long again.
export CARGO_PROFILE_TEST_DEBUG=false CARGO_PROFILE_TEST_LTO=off
# Cargo's default is off where CI is set.
export CARGO_INCREMENTAL=1

# For a build that checks how boxpack is built, and shares all but the top crate with the tests.
unoptimised=--config=profile.test.package.boxpack.opt-level=0

# Usage: use_target_dir NAME. Sets CARGO_TARGET_DIR, and keeps other stages out of it until this shell ends.
use_target_dir() {
  local lock
  export CARGO_TARGET_DIR=$targets/$1
  mkdir -p "$targets"
  exec {lock}>"$CARGO_TARGET_DIR.lock"
  flock "$lock"
  [[ ! -d $CARGO_TARGET_DIR && -d $targets/native ]] || return 0
  rm -rf "$CARGO_TARGET_DIR.part"
  flock "$targets/native.lock" cp -a "$targets/native" "$CARGO_TARGET_DIR.part"
  mv "$CARGO_TARGET_DIR.part" "$CARGO_TARGET_DIR"
  switch_mpi openmpi
}

# Usage: switch_mpi openmpi|mpich. In CARGO_TARGET_DIR, whose mpi-sys is not rebuilt when the MPI changes.
switch_mpi() {
  local stamp=$CARGO_TARGET_DIR/mpi
  if [[ -e $stamp && $(<"$stamp") != "$1" ]]; then
    cargo clean --quiet --manifest-path "$targets/../Cargo.toml" --profile test --package mpi-sys
  fi
  mkdir -p "$CARGO_TARGET_DIR" && echo "$1" >"$stamp"
}

# Usage: use_target_dir_for openmpi|mpich. The two take turns in one directory, since the compiler reuses its work only there.
use_target_dir_for() {
  use_target_dir native
  switch_mpi "$1"
}

# All that can be compiled before MPI and libclang are there.
build_dependencies() {
  local crates
  use_target_dir native
  mapfile -t crates < <(cargo tree --locked --workspace --edges normal,no-proc-macro --depth 1 --prefix none |
    awk 'NF && $1 !~ /^boxpack/ && $1 != "mpi" { print "--package=" $1 "@" substr($2, 2) }' | sort -u)
  cargo build --locked --profile test "${crates[@]}"
}
