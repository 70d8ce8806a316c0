#!/usr/bin/env bash
# Measures what each strategy and balance device gains. Usage: benches/ablation.sh [FLAG...] [WORD...]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/ablation.py "$boxpack" "$@"
