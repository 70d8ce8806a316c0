#!/usr/bin/env bash
# The main job runs from CPack's packages, unpacked.
set -euo pipefail
source "$(dirname "$0")/common.sh"
install_boxpack openmpi
quietly cpack --config "$scratch/build-openmpi/CPackConfig.cmake" -B packages

use_package() {
  prefix=$work/$1
  main_job_by_pkg_config openmpi
  test_copy "$root/tests/install/static" -DMAIN_JOB="$root/c_examples/paper_tables.c"
  command_job "$prefix/bin/boxpack"
}

mkdir archive
tar -C archive --strip-components=1 -xzf packages/boxpack-*-openmpi-*.tar.gz
use_package archive
passed "the main job runs from the .tar.gz"

if command -v dpkg-shlibdeps >/dev/null; then
  quietly dpkg-deb --field packages/*.deb Depends
  said libopenmpi
  dpkg-deb --extract packages/*.deb deb
  use_package deb/usr
  passed "the .deb depends on its MPI, and the main job runs from it"
else
  echo "skipped: a .deb needs dpkg-shlibdeps"
fi
