#!/usr/bin/env bash
# Times an iteration of boxpack_ralg beside plain C++, OpenBLAS and the machine's bandwidth.
# Usage: benches/ralg.sh [VARIABLES...]
set -euo pipefail
# shellcheck source=benches/common.sh
source "$(dirname "$0")/common.sh"

compile -c benches/five_pass.cpp -DENTRY=five_pass_plain -o "$out/plain.o"
blas=()
if echo '#include <cblas.h>
int main() {}' | compile -x c++ - -lopenblas -o "$out/has_blas" 2>/dev/null; then
  # The yardstick's inline functions need other names in their second build.
  compile -c benches/five_pass.cpp -DENTRY=five_pass_blas -DUSE_BLAS -Dyardstick=yardstick_blas -o "$out/blas.o"
  blas=(-DHAVE_BLAS "$out/blas.o" -lopenblas)
else
  echo "OpenBLAS is missing, so its columns are skipped. On Debian: apt-get install libopenblas-dev" >&2
fi
link benches/ralg.cpp "$out/plain.o" "${blas[@]}" -o "$out/ralg"
"$out/ralg" "$@"
