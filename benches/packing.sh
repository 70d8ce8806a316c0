#!/usr/bin/env bash
# Runs the default search on the benchmark instances, and sets its volumes beside the peers' and the targets.
# Usage: benches/packing.sh [--seconds S] [--seed N] [--instances DIR] [--peers] [WORD...]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/yardsticks/scoreboard.py "$boxpack" "$@"
