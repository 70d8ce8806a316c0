#!/usr/bin/env bash
# Installs what is missing, and runs every check, or the stages named.
# Usage: scripts/test.sh [STAGE...]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/packages.sh
source scripts/lib/cargo.sh
source scripts/lib/tools.sh

# The long stages come first. Those that need MPICH's build come after all that build for Open MPI, since the two take
# turns in one directory.
all=(openmpi tarball lint no-mpi from-git released mpich docs wheel slurm packages wrong-mpi bindings examples install
  abi set-up)
# Much of a stage is spent waiting for mpirun or for another stage's build.
at_once=${BOXPACK_TEST_JOBS:-3}

run_stage() {
  case $1 in
    lint) scripts/lint.sh ;;
    openmpi) scripts/cargo-test.sh openmpi --tests && scripts/cargo-test.sh openmpi --doc ;;
    mpich) scripts/cargo-test.sh mpich --exclude 'boxpack-*' --lib --test mpi --test cli ;;
    abi | released) "tests/$1/test.sh" ;;
    tarball | wheel | slurm) "tests/package/$1.sh" ;;
    *) "tests/install/$1.sh" ;;
  esac
}

# Prints the stage's output in one piece, and leaves a mark if it has passed.
report_stage() {
  local log=$BOXPACK_SCRATCH/$1.log TIMEFORMAT="==== $1 took %0R s, and %0U + %0S s of CPU"
  { time { run_stage "$1" && touch "$BOXPACK_SCRATCH/$1.passed" || echo "==== $1 FAILED"; }; } >"$log" 2>&1 </dev/null
  flock "$BOXPACK_SCRATCH" cat <(echo "==== $1") "$log"
}

# Compiles every dependency once, while the system's packages are being installed, and hands the result to the
# other target directories.
prepare_all() {
  local set_up
  scripts/set-up-tests.sh &
  set_up=$!
  if has cargo && has_header stdio.h; then (build_dependencies); fi
  wait "$set_up"
  # A stage that needs one of these waits for it, and tries again if this has failed.
  (for tool in sysroot builders checkers intel; do need_tool "$tool"; done) >/dev/null 2>&1 &
  scripts/cargo-test.sh openmpi --tests --no-run
  for name in "${target_dirs[@]}"; do (use_target_dir "$name"); done
}

for stage in "$@"; do
  if [[ " ${all[*]} " != *" $stage "* ]]; then
    echo "There is no stage '$stage'. The stages: ${all[*]}" >&2
    exit 2
  fi
done
stages=("$@")
if (($# == 0)); then
  stages=("${all[@]}")
  prepare_all
  echo "==== the set-up and the first build took $SECONDS s"
else
  scripts/set-up-tests.sh
fi

# The stages share their installs of boxpack, outside the checkout.
BOXPACK_SCRATCH=$(mktemp -d)
trap 'rm -rf "$BOXPACK_SCRATCH"' EXIT
export BOXPACK_SCRATCH
export -f run_stage report_stage
# shellcheck disable=SC2016
printf '%s\n' "${stages[@]}" | xargs -n 1 -P "$at_once" bash -c 'report_stage "$1"' stage
wait

failed=()
for stage in "${stages[@]}"; do
  [[ -e $BOXPACK_SCRATCH/$stage.passed ]] || failed+=("$stage")
done
((${#failed[@]} == 0)) || echo "Failed: ${failed[*]}"
echo "==== all took $SECONDS s"
echo "stages: $((${#stages[@]} - ${#failed[@]})) passed, ${#failed[@]} failed"
((${#failed[@]} == 0))
