#!/usr/bin/env bash
# Fits the weights of a block's rating. Usage: benches/weights.sh usual|single [FLAG...]
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/weights.py "$boxpack" "$@"
