#!/usr/bin/env bash
# Runs boxpack.minimize beside SciPy's SLSQP and COBYLA on twelve constrained problems.
set -euo pipefail
# shellcheck source=benches/common.sh
source "$(dirname "$0")/common.sh"
# shellcheck source=scripts/lib/tools.sh
source scripts/lib/tools.sh

need_tool scipy
mkdir -p "$out/python/boxpack"
cp python/boxpack/*.py "$out/release/libboxpack.so" "$out/python/boxpack"
PYTHONPATH=$out/python "$tools/scipy/bin/python" -B benches/constrained.py
