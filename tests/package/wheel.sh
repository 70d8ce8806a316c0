#!/usr/bin/env bash
# The wheel works in a fresh environment without Rust, first without mpi4py and then with it, and so do the Python
# blocks of the docs.
set -euo pipefail
source "$(dirname "$0")/common.sh"
once make_packages
forget_rust

wheel=$(echo "$packages"/boxpack-*.whl)
[[ $wheel =~ -py3-none-manylinux_2_17_ ]] || fail "$wheel is not for every Python and glibc 2.17"
make_venv fresh "$wheel" pytest==8.4.2
python=$work/fresh/bin/python
[[ -n $(find fresh -path '*/boxpack/py.typed') ]] || fail "the package is not marked as typed"
check_licenses fresh/lib/*/site-packages/boxpack-*.dist-info/licenses fresh/bin/boxpack
quietly fresh/bin/python -c "import boxpack"
quietly fresh/bin/pip install --no-compile pandas==2.3.3 scipy==1.17.1 trimesh==5.2.5
cp -r "$root/tests/python" tests
timeout 600 "$python" -m pytest --quiet -W error tests
released=$root/tests/released/second/program.py
quietly timeout 600 "$python" -W error "$released"
command_job fresh/bin/boxpack
passed "the package and the command work without MPI"

quietly fresh/bin/pip install --no-compile mpi4py==4.1.2
quietly mpi_job openmpi "$python" -m mpi4py tests/on_ranks.py
quietly mpi_job openmpi "$python" -m mpi4py "$released" --mpi
command_job mpi_job openmpi fresh/bin/boxpack
said "on 2 ranks"
passed "openmpi: they work on two ranks"
quietly env MPI4PY_LIBMPI=libmpi.so.40 "$python" tests/two_mpis.py libmpich.so.12
passed "beside another MPI, the package takes mpi4py's"
if [[ $(uname -m) == x86_64 ]]; then
  need_intel_mpi
  LD_LIBRARY_PATH=$I_MPI_ROOT/lib quietly mpi_job intel "$python" -m mpi4py tests/on_ranks.py
  passed "intel: the package works on two ranks"
fi

shopt -s nullglob
for page in "$root"/*.md "$root"/docs/*.md; do
  extract_blocks "$page"
  for block in [0-9]*.python; do
    quietly "$python" -W error "$block"
    passed "${page#"$root"/}, line $((10#${block%%.*}))"
  done
  rm -f [0-9]*
done
