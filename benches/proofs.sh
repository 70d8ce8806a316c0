#!/usr/bin/env bash
# Finds the most boxes for which random problems are proved optimal.
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/proofs.py "$boxpack"
