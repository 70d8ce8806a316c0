#!/usr/bin/env bash
# Runs boxpack_minimize and boxpack_ralg on standard nonsmooth problems, with Haarala's at the sizes given.
# Usage: benches/minimize.sh [VARIABLES...]
set -euo pipefail
# shellcheck source=benches/common.sh
source "$(dirname "$0")/common.sh"

(($# > 0)) || set -- 50 200 1000
link benches/minimize.cpp -o "$out/minimize"
"$out/minimize" "$@"
