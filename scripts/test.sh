#!/usr/bin/env bash
# Installs what is missing, and runs every check, or the stages named.
# Usage: scripts/test.sh [STAGE...]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/packages.sh

stages=(lint set-up openmpi mpich abi released install examples bindings docs wrong-mpi packages no-mpi from-git)

run_stage() {
  case $1 in
    lint) scripts/lint.sh ;;
    openmpi) scripts/cargo-test.sh openmpi ;;
    mpich) scripts/cargo-test.sh mpich --lib --test mpi --test cli ;;
    abi | released) "tests/$1/test.sh" ;;
    *) "tests/install/$1.sh" ;;
  esac
}

for stage in "$@"; do
  if [[ " ${stages[*]} " != *" $stage "* ]]; then
    echo "There is no stage '$stage'. The stages: ${stages[*]}" >&2
    exit 2
  fi
done
(($# == 0)) || stages=("$@")

scripts/set-up-tests.sh

# The stages share their installs of boxpack, outside the checkout.
BOXPACK_SCRATCH=$(mktemp -d)
export BOXPACK_SCRATCH
trap 'rm -rf "$BOXPACK_SCRATCH"' EXIT

failed=()
for stage in "${stages[@]}"; do
  echo "==== $stage"
  started=$SECONDS
  run_stage "$stage" || failed+=("$stage")
  echo "==== $stage took $((SECONDS - started)) s"
done
((${#failed[@]} == 0)) || echo "Failed: ${failed[*]}"
echo "stages: $((${#stages[@]} - ${#failed[@]})) passed, ${#failed[@]} failed"
((${#failed[@]} == 0))
