#!/usr/bin/env bash
# Packs generated problems with cylinders. Usage: benches/round.sh [FLAG...] [FAMILY...]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/round.py "$boxpack" "$@"
