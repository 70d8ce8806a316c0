#!/usr/bin/env bash
# Measures how a solve scales over ranks and boxes. docs/scaling.md explains the figures.
# Usage: benches/scaling.sh [speedup] [crowd] [master] [size] [overshoot]      (default: all)
# MPICC and MPIRUN choose the MPI. It needs two idle cores.
set -euo pipefail
shopt -s inherit_errexit
cd "$(dirname "$0")/.."

export OMPI_MCA_rmaps_base_oversubscribe=1 LC_ALL=C
if [[ $EUID == 0 ]]; then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
mpicc=${MPICC:-mpicc}
read -ra mpirun <<<"${MPIRUN:-mpirun}"
out=$PWD/target/benches-$(basename "$mpicc")
run_seconds=4
rounds=4

pace_constant() {
  sed -n "s/^const $1: .* = \(.*\);/\1/p" crates/optim/src/multistart/pace.rs
}

cargo build --quiet --release --lib --target-dir "$out"
"$mpicc" -std=c11 -D_GNU_SOURCE -O2 -Wall -Wextra -Werror -Iinclude -Itests/support benches/scaling.c \
  "$out/release/libboxpack.a" -lpthread -ldl -lm -o "$out/scaling"

# solve RANKS METHOD BOXES seconds|starts LIMIT: prints NAME=VALUE words.
solve() {
  timeout 600 "${mpirun[@]}" -n "$1" "$out/scaling" "${@:2}" 2>"$out/log" || { cat "$out/log" >&2 && return 1; }
}

# show FORMAT EXPRESSIONS RUN [RUN]: an awk printf, in which a[NAME] and b[NAME] are the figures of the runs.
show() {
  awk -v first="$3" -v second="${4:-}" "
    function parse(text, into,  words, pair, at) {
      for (at = split(text, words); at > 0; at--) { split(words[at], pair, \"=\"); into[pair[1]] = pair[2] }
    }
    BEGIN { parse(first, a); parse(second, b); printf \"$1\\n\", $2 }"
}

starts_of() {
  solve "$1" "$2" 50 seconds $run_seconds | grep -oP 'starts=\K[0-9]+'
}

# The two take turns and keep their best round, since a neighbour's load only ever slows a run.
speedup() {
  echo "Starts in $run_seconds s on 50 boxes, best of $rounds rounds (goal: 1.8x)"
  for method in paper auto; do
    local best=(0 0 0) ranks round starts
    for ((round = 0; round < rounds; round++)); do
      for ranks in 1 2; do
        starts=$(starts_of $ranks $method)
        best[ranks]=$((starts > best[ranks] ? starts : best[ranks]))
      done
    done
    show "  $method: 1 rank %d, 2 ranks %d: %.2fx" 'a["n"], b["n"], b["n"] / a["n"]' "n=${best[1]}" "n=${best[2]}"
  done
}

crowd() {
  echo "64 ranks against 1, with 200 starts on 50 boxes"
  for method in paper auto; do
    one=$(solve 1 $method 50 starts 200)
    many=$(solve 64 $method 50 starts 200)
    if [[ $one != *hash=* || ${one#*hash=} != "${many#*hash=}" ]]; then
      echo "  $method: DIFFERENT results: $one, $many" && return 1
    fi
    show "  $method: the same bits, in %.2fx the time" 'b["seconds"] / a["seconds"]' "$one" "$many"
  done
}

# The time per report of the master's rounds in the last log.
serving_times() {
  sed -n 's/.*served \(.*\) report(s) in \(.*\) s/\1 \2/p' "$out/log" | awk '{ printf "%.9f\n", $2 / $1 }' | sort -n |
    awk '{ time[NR] = $1; sum += $1 } END { if (!NR) exit 1; print "median=" time[int((NR + 1) / 2)], "mean=" sum / NR }'
}

master() {
  echo "The master's time for one task of another rank, on 2 ranks (goal: not saturated by 4000 ranks)"
  for case in "paper 20" "auto 50" "auto 300" "auto 1000"; do
    read -r method boxes <<<"$case"
    run=$(BOXPACK_LOG=boxpack::multistart::master=trace solve 2 "$method" "$boxes" seconds $run_seconds)
    times=$(serving_times) || { echo "  $case: no task ended in $run_seconds s" && continue; }
    task='(a["cpu"] / a["starts"])'
    # The shortest batch. A loaded machine makes longer ones, which would flatter the master.
    [[ $method == auto ]] || task="($task > $(pace_constant BATCH_SECONDS) ? $task : $(pace_constant BATCH_SECONDS))"
    show "  $case: median %.1f us, mean %.1f us, for %.1f ms of work" \
      "1e6 * b[\"median\"], 1e6 * b[\"mean\"], 1e3 * $task" "$run" "$times"
    show "    by the median, %d ranks saturate it with such tasks; with stretched ones it is at most %.0f%% busy" \
      "$task / b[\"median\"], 100 * $(pace_constant WORKERS_PER_FACTOR) * b[\"median\"] / $task" "$run" "$times"
  done
}

# A first packing takes milliseconds, so one stall would decide the ratio.
first_packing_of() {
  for ((round = 0; round < rounds; round++)); do
    solve 2 auto "$1" seconds 0.5 | grep -oP 'first=\S+'
  done | sort -t= -k2 -g | sed -n 1p
}

size() {
  echo "From 1,000 to 10,000 boxes, on 2 ranks (goals: under 300 MB a rank, at most 15x)"
  small=$(solve 2 auto 1000 seconds $run_seconds)
  large=$(solve 2 auto 10000 seconds $run_seconds)
  show "  peak memory of a rank: %.1f MB, %.1f MB: %.1fx" \
    'a["megabytes"], b["megabytes"], b["megabytes"] / a["megabytes"]' "$small" "$large"
  small=$(first_packing_of 1000)
  large=$(first_packing_of 10000)
  show "  first packing, best of $rounds: %.4f s, %.4f s: %.1fx" \
    'a["first"], b["first"], b["first"] / a["first"]' "$small" "$large"
}

overshoot() {
  echo "Past a time limit of 0.5 s, on the last of 2 ranks to return (goal: within 5% + 50 ms = 75 ms)"
  for case in "paper 20" "paper 681" "auto 50" "auto 1000" "auto 10000" "auto 100000"; do
    read -r method boxes <<<"$case"
    run=$(solve 2 "$method" "$boxes" seconds 0.5)
    show "  $case: %.1f ms, %.2f of the allowance" '1e3 * (a["seconds"] - 0.5), (a["seconds"] - 0.5) / 0.075' "$run"
  done
}

(($#)) || set -- speedup crowd master size overshoot
for section in "$@"; do
  case $section in
    speedup | crowd | master | size | overshoot) "$section" ;;
    *) echo "unknown section '$section'; use speedup, crowd, master, size or overshoot" >&2 && exit 2 ;;
  esac
done
