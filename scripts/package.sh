#!/usr/bin/env bash
# Writes the tarball and the wheel, which run with any MPI and an old glibc.
# Usage: [BOXPACK_SYSROOT=ROOT] scripts/package.sh DIRECTORY [CMAKE SETTINGS]
set -euo pipefail
if (($# == 0)) || [[ $1 == -* ]]; then
  echo "Usage: scripts/package.sh DIRECTORY [CMAKE SETTINGS]" >&2
  exit 2
fi
mkdir -p "$1"
out=$(realpath "$1")
cd "$(dirname "$0")/.."
source scripts/lib/packages.sh
source scripts/lib/tools.sh

# The versions of glibc for which manylinux has a policy. A wheel takes the first that it meets.
POLICIES=(17 24 27 28)

need_compilers
need "Python with venv" "python3 python3-venv" python3 -c 'import ensurepip'
install_missing
if [[ -z ${BOXPACK_SYSROOT:-} ]]; then
  need_tool sysroot
  BOXPACK_SYSROOT=$(echo "$tools"/sysroot/*/sysroot)
fi

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
settings=(-DBOXPACK_ANY_MPI=ON -DBOXPACK_PYTHON=ON -DBOXPACK_FORTRAN=OFF -DBOXPACK_SYSROOT="$BOXPACK_SYSROOT"
  -DBOXPACK_CARGO_TARGET_DIR="$PWD/target/package" "${@:2}")
cmake -S . -B "$work/build" -DCMAKE_INSTALL_LIBDIR=lib "${settings[@]}"
cmake --build "$work/build"

glibc=$(readelf --version-info "$work/build/bin/boxpack" "$work"/build/lib/*.so.* |
  sed -n 's/.*Name: GLIBC_2\.\([0-9]*\).*/\1/p' | sort -n | tail -n 1)
for policy in "${POLICIES[@]}"; do ((glibc > policy)) || break; done
if ((glibc > policy)); then
  echo "The build needs glibc 2.$glibc. BOXPACK_SYSROOT must hold 2.$policy or older, in usr/lib64." >&2
  exit 1
fi

cpack --config "$work/build/CPackConfig.cmake" -G TGZ -B "$work/packages"
cp "$work"/packages/boxpack-*.tar.gz "$out"

# With the same settings, cargo has nothing left to compile.
need_tool builders
"$tools/builders/bin/pip" wheel . --quiet --no-deps --no-build-isolation --wheel-dir "$work/packages" \
  "${settings[@]/#/--config-settings=cmake.args=}"
"$tools/builders/bin/wheel" tags --remove --platform-tag "manylinux_2_${policy}_$(uname -m)" "$work"/packages/*.whl
cp "$work"/packages/boxpack-*.whl "$out"
ls "$out"/boxpack-*
