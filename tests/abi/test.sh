#!/usr/bin/env bash
# The installed libraries keep the baseline's ABI, and the comparison tells a break from an addition.
set -euo pipefail
source "$(dirname "$0")/../install/common.sh"
abi=$root/tests/abi
released=$root/tests/released/include/boxpack.h

"$abi/describe.sh" "$root/include/boxpack.h" >current
for header in "$root/tests/released/second/include/boxpack.h" "$released"; do
  "$abi/describe.sh" "$header" >before
  "$abi/compare.sh" before current >added || fail "$(cat added)"
done
passed "the header only adds to the released ones"
"$abi/compare.sh" "$abi/baseline.txt" current
passed "the header keeps the baseline"

for mpi in openmpi mpich; do
  install_boxpack "$mpi"
  check_library "$prefix"
  passed "the library for $mpi has its soname, and exports the header's functions and no more"
done

compare_edited() {
  sed -E "$1" "$released" >"$work/edited.h"
  "$abi/describe.sh" "$work/edited.h" >"$work/edited" && "$abi/compare.sh" "$work/before" "$work/edited"
}

refused() { fails_with "$1" compare_edited "$3" -- "ABI break: .*$2"; }

accepted() {
  compare_edited "$3" >"$work/verdict"
  grep -q "^Added: .*$2" "$work/verdict" || fail "$1 went unseen"
  passed "$1 is accepted"
}

refused "a removed function" boxpack_problem_set_gap '/^int boxpack_problem_set_gap\(/d'
refused "a changed argument" set_seed '/^int boxpack_options_set_seed/s/int64_t/int/'
refused "a changed return type" result_starts 's/^int64_t (boxpack_result_starts)/int \1/'
refused "a swap of like arguments" side_limits 's/\*min_sides(.*)\*max_sides/*max_sides\1*min_sides/'
refused "a changed MPI function" 'boxpack_solve_f' 's/^(int boxpack_solve_f\()MPI_Fint/\1MPI_Comm/'
refused "a changed callback" boxpack_calcfg '/^typedef int \(\*boxpack_calcfg/s/int n/size_t n/'
refused "a reordered field" 'double q1' 's/^  double q1;/  double q2;/; t; s/^  double q2;/  double q1;/'
refused "a field of another type" 'int nh' 's/^  int nh;/  float nh;/'
refused "an inserted field" inserted 's/^  double alpha;/  double inserted;\n&/'
refused "a removed last field" maxitn '/^  int maxitn;/d'
refused "a changed constant" BOXPACK_METHOD_PAPER 's/^(#define BOXPACK_METHOD_PAPER) 1/\1 2/'
refused "a removed constant" BOXPACK_TURNS_ANY '/^#define BOXPACK_TURNS_ANY/d'
accepted "a new function" boxpack_new 's/^const char \*boxpack_version.*/&\nint boxpack_new(void);/'
accepted "a new constant" BOXPACK_NEW 's/^#define BOXPACK_OK.*/&\n#define BOXPACK_NEW 7/'
accepted "a new struct" boxpack_new 's/^\} boxpack_ralg_params;/&\ntypedef struct boxpack_new { int n; } boxpack_new;/'
accepted "an appended field" appended 's/^\} boxpack_ralg_params;/  double appended;\n&/'
