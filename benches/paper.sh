#!/usr/bin/env bash
# Compares the starts per second and the volumes of the method PAPER with its plain C++ statement.
# Usage: benches/paper.sh [SECONDS_A_ROUND [BOXES...]]
set -euo pipefail
# shellcheck source=benches/common.sh
source "$(dirname "$0")/common.sh"

compile benches/yardsticks/paper_method.cpp -o "$out/paper_method"
link benches/paper.cpp -o "$out/paper"
cd "$out"
./paper "$@"
