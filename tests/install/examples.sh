#!/usr/bin/env bash
# Each example project, copied elsewhere, builds against a moved install and passes under mpirun.
set -euo pipefail
source "$(dirname "$0")/common.sh"

for mpi in openmpi mpich; do
  install_boxpack "$mpi"
  for examples in c_examples cpp_examples fortran_examples; do
    test_copy "$root/$examples"
    passed "$mpi: $examples"
  done
done
