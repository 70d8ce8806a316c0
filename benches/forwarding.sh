#!/usr/bin/env bash
# Compares the tarball's library with a build for one MPI, on two ranks. One program loads each in turn.
# Usage: [MPICC=mpicc MPIRUN=mpirun] benches/forwarding.sh PREFIX_OF_THE_TARBALL PREFIX_FOR_ONE_MPI
set -euo pipefail
any=$(realpath "$1") one=$(realpath "$2")
cd "$(dirname "$0")/.."
source scripts/lib/mpi.sh
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"${MPICC:-mpicc}" -std=c11 -D_GNU_SOURCE -O2 -Iinclude -Itests/support benches/scaling.c -L"$any/lib" -lboxpack -lm \
  -o "$work/scaling"

# Usage: starts PREFIX BOXES
starts() {
  LD_LIBRARY_PATH=$1/lib on_ranks "${MPIRUN:-mpirun}" 2 "$work/scaling" paper "$2" seconds 1 | grep -oP 'starts=\K[0-9]+'
}

echo "Starts of the paper's method in 1 s, the tarball's over the other's: the median and the range of nine rounds"
# With two boxes a start is shortest, and the messages count most.
for boxes in 2 20; do
  for _ in {1..9}; do echo "$(starts "$any" $boxes) $(starts "$one" $boxes)"; done |
    awk '{ print $1 / $2 }' | sort -n | xargs |
    awk -v boxes=$boxes '{ printf "%2d boxes: %.3f (%.3f to %.3f)\n", boxes, $5, $1, $9 }'
done
