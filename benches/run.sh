#!/usr/bin/env bash
# Reruns every figure of the docs, or the parts named, beside the baselines and the peers that are installed.
# Usage: benches/run.sh [PART...]
set -euo pipefail
cd "$(dirname "$0")"

parts=(packing records proofs ralg minimize constrained hopping paper scaling workers orders round ablation)
(($# > 0)) || set -- "${parts[@]}"
status=0
for part in "$@"; do
  echo "==== $part"
  case $part in
    packing) ./packing.sh --peers || status=1 ;;
    ralg)
      ./ralg.sh 33 100 300 1000 3000 || status=1
      for kernel in avx2 portable; do
        echo "BOXPACK_KERNEL=$kernel"
        BOXPACK_KERNEL=$kernel ./ralg.sh || status=1
      done
      ;;
    records | proofs | minimize | constrained | hopping | paper | scaling | workers | orders | round | ablation) "./$part.sh" || status=1 ;;
    *) echo "There is no part '$part'. The parts: ${parts[*]}" >&2 && exit 2 ;;
  esac
done
exit "$status"
