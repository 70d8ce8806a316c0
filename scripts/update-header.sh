#!/usr/bin/env bash
# Regenerates include/boxpack.h from src/ffi.
set -euo pipefail
cd "$(dirname "$0")/.."
BOXPACK_UPDATE_HEADER=1 cargo test --no-default-features --test header
