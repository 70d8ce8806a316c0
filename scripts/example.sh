#!/usr/bin/env bash
# Installs what is missing, builds boxpack under build/example, and runs the C example under mpirun.
# Usage: [MPICC=mpicc] scripts/example.sh [RANKS]
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/packages.sh
source scripts/lib/mpi.sh

ranks=${1:-2}
if [[ ! $ranks =~ ^[1-9][0-9]*$ ]]; then
  echo "The number of ranks is '$ranks'. Usage: scripts/example.sh [RANKS]" >&2
  exit 2
fi

need_build_tools
[[ -n ${MPICC:-} ]] || need "an MPI" "libopenmpi-dev openmpi-bin" has_mpi mpicc
install_missing

# One directory for each MPI.
build=$PWD/build/example${MPICC:+-${MPICC//\//_}}
cmake -S . -B "$build/boxpack" -DBOXPACK_CLI=OFF -DBOXPACK_FORTRAN=OFF ${MPICC:+"-DMPI_C_COMPILER=$MPICC"}
cmake --build "$build/boxpack"
cmake --install "$build/boxpack" --prefix "$build/prefix" >/dev/null
cmake -S c_examples -B "$build/c_examples" -DCMAKE_PREFIX_PATH="$build/prefix"
cmake --build "$build/c_examples" --target paper_tables

launcher=$(sed -n 's/^MPIEXEC_EXECUTABLE:[A-Z]*=//p' "$build/c_examples/CMakeCache.txt")
echo
echo "$launcher -n $ranks $build/c_examples/paper_tables"
on_ranks "$launcher" "$ranks" "$build/c_examples/paper_tables"
