#!/usr/bin/env bash
# Regenerates include/boxpack.h from src/ffi, and from it Fortran's raw interfaces and Python's prototypes.
set -euo pipefail
cd "$(dirname "$0")/.."
BOXPACK_UPDATE_HEADER=1 cargo test --no-default-features --test header
python3 scripts/generate_bindings.py
