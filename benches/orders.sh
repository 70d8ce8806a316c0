#!/usr/bin/env bash
# Times many small orders, beside another build of the library if one is named. Usage: benches/orders.sh [LIBRARY]
set -euo pipefail
other=()
(($# == 0)) || other=("$(realpath "$1")")
# shellcheck source=benches/common.sh
source "$(dirname "$0")/common.sh"
python3 -B benches/orders.py "$out/release/libboxpack.so" "${other[@]}"
