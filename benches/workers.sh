#!/usr/bin/env bash
# Compares few and many simulated workers. Usage: benches/workers.sh [--help]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/workers.py "$boxpack" "$@"
