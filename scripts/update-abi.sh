#!/usr/bin/env bash
# Adds what is new in include/boxpack.h to the ABI baseline. Refuses anything but additions.
set -euo pipefail
cd "$(dirname "$0")/.."

current=$(tests/abi/describe.sh include/boxpack.h)
tests/abi/compare.sh tests/abi/baseline.txt <(echo "$current")
echo "$current" >tests/abi/baseline.txt
