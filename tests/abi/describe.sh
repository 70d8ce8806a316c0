#!/usr/bin/env bash
# Prints the ABI that a header declares, one fact a line, with the layouts and values that the compiler gives.
# Usage: tests/abi/describe.sh HEADER
set -euo pipefail
export LC_ALL=C
header=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
touch "$work/mpi.h"

# The header's own declarations, one a line, with each struct's fields between its first and its last line.
declarations() {
  cc -E -I"$work" "$@" "$header" |
    awk -v file="\"$header\"" '/^# [0-9]/ { own = index($0, file); next } own' |
    tr -s '[:space:]' ' ' | sed -E 's/([;{]) ?/\1\n/g' | sed -E 's/^ //; s/;$//; /^$/d'
}

declarations -DBOXPACK_NO_MPI >"$work/local"
declarations | { grep -vxFf "$work/local" || true; } | sed 's/^/with-mpi /'
awk '/\{$/ { inside = 1 } !inside { print "declaration", $0 } /^\}/ { inside = 0 }' "$work/local"

{
  echo "#include \"$header\""
  echo '#include <stdio.h>'
  echo 'int main(void) {'
  awk '
    /\{$/ { type = $3; printf "printf(\"struct %s %%zu\\n\", sizeof(%s));\n", type, type; next }
    /^\}/ { type = "" }
    type {
      field = $NF
      gsub(/^\*+|\[.*/, "", field)
      printf "printf(\"field %s %%zu %s\\n\", offsetof(%s, %s));\n", type, $0, type, field
    }' "$work/local"
  cc -E -dM -DBOXPACK_NO_MPI "$header" | sort | awk '$2 ~ /^BOXPACK_/ && $2 !~ /^BOXPACK_(H$|NO_MPI$|VERSION_)/ {
    printf "printf(\"constant %s %%.17g\\n\", (double)(%s));\n", $2, $2 }'
  echo '}'
} >"$work/measure.c"
cc -DBOXPACK_NO_MPI "$work/measure.c" -o "$work/measure"
"$work/measure"
