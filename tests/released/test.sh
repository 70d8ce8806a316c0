#!/usr/bin/env bash
# The programs, flags and files of both releases work with today's install.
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

test_copy "$released/second/programs" -DFIRST_RELEASE="$released"
passed "the second release's programs"

boxpack=$prefix/bin/boxpack
python3 "$released/files.py" "$boxpack"

cp -r "$released/files" files && cd files
# Usage: stated KEY RESULT
stated() { python3 -c 'import json, sys; print(json.load(open(sys.argv[2]))[sys.argv[1]])' "$@"; }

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
exits 0 solve table1.txt --no-mpi --time-limit 1h30m --target 1e9 -o result.out
exits 0 verify table1.txt result.out
exits 0 solve equipment.csv --time-limit 2m --target 1000m3 --picture page.htm
exits 0 --version
exits 0 solve --help
exits 1 solve table1.txt --max-sides 4
exits 1 verify table1.txt new.json --gap 9
exits 2 solve absent.csv
passed "the flags of the search, and the exit statuses"
