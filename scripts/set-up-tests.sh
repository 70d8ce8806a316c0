#!/usr/bin/env bash
# Installs what the tests need.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/lib/packages.sh
source scripts/lib/mpi.sh

need_build_tools
need "a C++ compiler" g++ has c++
need gfortran gfortran has gfortran
need "Open MPI (or set OPENMPI_BIN)" "libopenmpi-dev openmpi-bin" has_mpi "$(mpi_tool openmpi mpicc)"
need "MPICH (or set MPICH_BIN)" "libmpich-dev mpich" has_mpi "$(mpi_tool mpich mpicc)"
for tool in file git pkg-config shellcheck valgrind; do
  need "$tool" "$tool" has "$tool"
done
need "pdftotext (from Poppler)" poppler-utils has pdftotext
need "script (from util-linux)" bsdutils has script
need "Python with venv" "python3 python3-venv" python3 -c 'import ensurepip'
if has apt-get; then
  need dpkg-dev dpkg-dev has dpkg-shlibdeps
fi
# Ubuntu's browsers are snaps, which apt cannot always install. Without a browser, its tests are skipped.
if grep -qsx 'ID=debian' /etc/os-release; then
  need chromium chromium has chromium
  need Firefox firefox-esr has firefox-esr
fi
# The test of Slurm needs root, and so does nothing with these otherwise.
if [[ $(id -u) == 0 ]] && has apt-get; then
  need Slurm "slurmctld slurmd slurm-client" has slurmctld
  need iproute2 iproute2 has ip
fi
install_missing

for tool in fmt clippy; do
  if ! cargo "$tool" --version >/dev/null 2>&1; then
    component=${tool/fmt/rustfmt}
    has rustup || { echo "Missing: $component. Install it and run this again." >&2 && exit 1; }
    echo "Installing with rustup: $component"
    rustup component add "$component"
  fi
done
