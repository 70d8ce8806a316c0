#!/usr/bin/env bash
# Fails unless one output of describe.sh differs from an older one by additions alone.
# Usage: tests/abi/compare.sh OLD NEW
set -euo pipefail

awk '
  function broken(text) { print "ABI break: " text; failed = 1 }
  FILENAME == ARGV[1] {
    if ($1 == "struct") old_size[$2] = $3; else old[$0] = 1
    if ($1 == "field" && $3 == 0 && $NF == "size") can_grow[$2] = 1
    next
  }
  $1 == "struct" {
    if (($2 in old_size) && ($2 in can_grow ? $3 < old_size[$2] : $3 != old_size[$2]))
      broken($2 " had " old_size[$2] " bytes and has " $3)
    next
  }
  $0 in old { kept[$0] = 1; next }
  # An older caller leaves anything in its padding, so a new field must lie past the whole old struct.
  $1 == "field" && ($2 in old_size) && $3 < old_size[$2] { broken("new within the old struct: " $0); next }
  { print "Added: " $0 }
  END {
    for (fact in old) if (!(fact in kept)) broken("removed or changed: " fact)
    exit failed
  }' "$1" "$2"
