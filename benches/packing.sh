#!/usr/bin/env bash
# Runs the default search on the benchmark instances, and sets its scores beside the peers'.
# Usage: benches/packing.sh [FLAG...] [WORD...]; --help lists the flags.
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/yardsticks/scoreboard.py "$boxpack" "$@"
