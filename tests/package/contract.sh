#!/usr/bin/env bash
# Runs the programs of tests/mpi, and the command, from an unpacked tarball under one MPI.
# Usage: tests/package/contract.sh PREFIX MPICC MPIRUN
set -euo pipefail
prefix=$(realpath "$1") mpicc=$2 mpirun=$3
source "$(dirname "$0")/../install/common.sh"
pkg_config --cflags --libs boxpack

for program in contract faults hopping own_cost footprint bad_input start_up host_threads; do
  quietly "$mpicc" -std=c11 -D_GNU_SOURCE -pthread -I"$root/tests/support" "$root/tests/mpi/$program.c" "${flags[@]}" \
    -lm -ldl -o "$program"
done
# The table of tests/mpi/main.rs, each line on the most ranks that it names.
sed -nE 's/.*[[ ]([0-9]+)\], (contract|faults|hopping|own_cost|footprint), ([a-z_]+);$/\1 \2 \3/p' "$root/tests/mpi/main.rs" >scenarios
(($(wc -l <scenarios) >= 22)) || fail "the scenarios were misread: $(cat scenarios)"
printf '%s\n' "3 bad_input" "2 start_up session" "2 start_up overtaking" "2 host_threads" >>scenarios
while read -r ranks program scenario; do
  quietly on_ranks "$mpirun" "$ranks" "./$program" "$scenario"
done <scenarios
passed "$mpicc: $(wc -l <scenarios) scenarios of the contract"

command_job on_ranks "$mpirun" 2 "$prefix/bin/boxpack"
said "on 2 ranks"
passed "$mpirun: the command finds its launcher's MPI"

# The constants of the bindings, as C assertions on the real header.
column=3
"$mpicc" -E -dM -xc /dev/stdin <<<'#include <mpi.h>' >macros
if grep -q 'define MPI_ABI_VERSION ' macros; then column=1; elif grep -q 'define OPEN_MPI ' macros; then column=2; fi
{
  echo '#include <mpi.h>' && echo '#include <assert.h>' && echo '#include <stddef.h>' && echo 'int main(void) {'
  sed -nE 's/^ +RS(MPI_[A-Z0-9_]+): (MPI_[A-Za-z]+, )?(.*);$/\1, \3/p' "$root/portable/constants.rs" |
    awk -F ', ' -v column=$((column + 1)) '{
      value = $column
      if (column == 2 && $1 == "MPI_ERRORS_RETURN") next # Under the standard ABI, a handler of ours stands for it.
      if (sub(/^c"/, "\\&", value)) sub(/"/, "", value); else gsub(/_/, "", value)
      print "assert((size_t)" $1 " == (size_t)" value ");" }'
  echo "assert((size_t)MPI_STATUS_IGNORE == $((column == 3)) && sizeof(MPI_Status) <= 8 * sizeof(int));"
  echo "assert(offsetof(MPI_Status, MPI_SOURCE) == $((column == 3 ? 8 : 0)));"
  echo 'assert(offsetof(MPI_Status, MPI_TAG) == offsetof(MPI_Status, MPI_SOURCE) + sizeof(int)); }'
} >constants.c
(($(grep -c 'assert(' constants.c) > 20)) || fail "the constants were misread"
quietly "$mpicc" constants.c -o constants
quietly ./constants
passed "$mpicc: the constants are those of its header"
