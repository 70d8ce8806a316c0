# shellcheck shell=bash
# Tools that come from PyPI and conda-forge, kept under target/tools. They are pinned, so that a new release of one
# cannot fail an old commit.

tools=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/target/tools

# Usage: make_venv DIRECTORY PACKAGE...
make_venv() { python3 -m venv "$1" && "$1/bin/pip" install --quiet --no-compile "${@:2}"; }

# Usage: from_conda_forge DIRECTORY PACKAGE. An installed client comes first, since it knows the site's mirror.
from_conda_forge() {
  local conda
  if conda=$(command -v micromamba || command -v mamba || command -v conda); then
    "$conda" create --quiet --yes --prefix "$1" --override-channels --channel conda-forge "$2" >&2
    return
  fi
  need_tool rattler && "$tools/rattler/bin/python" -c '
import asyncio, rattler, sys
records = asyncio.run(rattler.solve(["conda-forge"], [sys.argv[2]], platforms=["noarch"],
                                    virtual_packages=rattler.VirtualPackage.detect()))
asyncio.run(rattler.install(records, sys.argv[1], show_progress=False))' "$@"
}

install_tool() {
  case $1 in
    checkers) make_venv "$2" ruff==0.17.8 mypy==2.5.0 'numpy<2.5' mpi4py==4.1.2 ;;
    builders) make_venv "$2" scikit-build-core==1.2.1 wheel==0.48.0 ;;
    intel) make_venv "$2" impi-rt==2021.18.1 impi-devel==2021.18.1 ;;
    rattler) make_venv "$2" py-rattler==0.28.0 ;;
    scipy) make_venv "$2" scipy==1.17.1 ;;
    sysroot) from_conda_forge "$2" "sysroot_linux-$(uname -m | sed s/x86_64/64/)=2.17" ;;
  esac
}

# Usage: need_tool NAME. Installs it in $tools/NAME, unless it is there.
need_tool() (
  mkdir -p "$tools"
  exec 9>"$tools/$1.lock"
  flock 9
  [[ ! -e $tools/$1/complete ]] || exit 0
  rm -rf "${tools:?}/$1"
  install_tool "$1" "$tools/$1" || { echo "The download of the tool '$1' has failed." >&2 && exit 1; }
  touch "$tools/$1/complete"
)
