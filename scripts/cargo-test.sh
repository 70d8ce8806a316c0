#!/usr/bin/env bash
# Runs cargo test with one MPI.
# Usage: scripts/cargo-test.sh openmpi|mpich [ARGUMENTS OF CARGO TEST]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/mpi.sh
source scripts/lib/cargo.sh

if [[ ! ${1:-} =~ ^(openmpi|mpich)$ ]]; then
  echo "Usage: scripts/cargo-test.sh openmpi|mpich [ARGUMENTS OF CARGO TEST]" >&2
  exit 2
fi
MPICC=$(mpi_tool "$1" mpicc)
MPIRUN=$(mpi_tool "$1" mpirun)
export MPICC MPIRUN
use_target_dir_for "$1"
unset MPI_PKG_CONFIG CRAY_MPICH_DIR
if command -v chromium >/dev/null; then
  export BOXPACK_REQUIRE_BROWSER=chromium
  if command -v firefox-esr >/dev/null; then
    BOXPACK_REQUIRE_BROWSER+=,firefox
  fi
fi
cargo test --locked --workspace --no-fail-fast "${@:2}"
