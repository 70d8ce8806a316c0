#!/usr/bin/env bash
# The programs, flags and files of release 0.1.0 work with today's install.
set -euo pipefail
source "$(dirname "$0")/../install/common.sh"
released=$root/tests/released
install_boxpack openmpi

pkg_config --libs boxpack
for example in paper_tables ralg; do
  quietly "$(mpi_tool openmpi mpicc)" "${c_flags[@]}" -I"$released/include" "$released/c_examples/$example.c" \
    "${flags[@]}" -lm -o "$example"
  quietly mpi_job openmpi "./$example"
  passed "$example.c, compiled with the released header"
done

for project in c_examples cpp_examples fortran_examples bindings; do
  test_copy "$released/$project"
  passed "the released $project"
done

cp -r "$released/files" files && cd files
boxpack=$prefix/bin/boxpack
# Usage: stated KEY RESULT
stated() { python3 -c 'import json, sys; print(json.load(open(sys.argv[2]))[sys.argv[1]])' "$@"; }

while read -ra case; do
  result=results/${case[0]} problem=("${case[@]:1}")
  quietly "$boxpack" verify "${problem[0]}" "$result" "${problem[@]:1}" --picture old.svg
  said '(^| )valid:'
  quietly "$boxpack" solve "${problem[@]}" --resume "$result" --target inf --threads 1 -o again.json
  grep -qF "$(stated problem again.json)" "$result" || fail "${problem[*]} has another fingerprint than $result"
  [[ $(stated format again.json) == 1 ]] || fail "${problem[*]} is no longer written in format 1"
  passed "${problem[*]} reads as it did, and its result verifies and resumes"
done <cases.txt

quietly "$boxpack" solve - --method paper --seed -3 --starts 2 --time-limit inf --threads 2 --output new.csv \
  --picture new.svg --picture new.html <table1.txt
[[ -s new.svg && -s new.html ]] || fail "a picture was not drawn"
quietly "$boxpack" verify table1.txt new.csv
"$boxpack" solve table1.txt --method auto --target 4368.001 --time-limit 300 -o - >new.json 2>/dev/null
[[ $(stated volume new.json) == 436[78].* ]] || fail "the first table gave $(stated volume new.json)"

# Usage: exits STATUS ARGUMENTS
exits() {
  local status=0
  "$boxpack" "${@:2}" >"$work/log" 2>&1 || status=$?
  ((status == $1)) || fail "boxpack ${*:2} exits with $status, not $1: $(cat "$work/log")"
}
exits 0 --version
exits 0 solve --help
exits 1 solve table1.txt --max-sides 4
exits 1 verify table1.txt new.json --gap 9
exits 2 solve absent.csv
passed "the flags of the search, and the exit statuses"
