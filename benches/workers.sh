#!/usr/bin/env bash
# Compares the same work on few and on many simulated workers. Usage: benches/workers.sh [PROCESSOR_SECONDS]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/workers.py "$boxpack" "$@"
