#!/usr/bin/env bash
# Times the default search to the records of the paper's examples, and to a proof for six boxes.
set -euo pipefail
# shellcheck source=benches/command.sh
source "$(dirname "$0")/command.sh"
python3 -B benches/records.py "$boxpack"
