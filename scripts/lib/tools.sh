# shellcheck shell=bash
# Tools that come from PyPI and conda-forge, kept under target/tools. They are pinned, so that a new release of one
# cannot fail an old commit.

tools=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)/target/tools

# Usage: make_venv DIRECTORY PACKAGE...
make_venv() { python3 -m venv "$1" && "$1/bin/pip" install --quiet --no-compile "${@:2}"; }

install_tool() {
  local conda
  case $1 in
    checkers) make_venv "$2" ruff==0.17.8 mypy==2.5.0 ;;
    intel) make_venv "$2" impi-rt==2021.18.1 impi-devel==2021.18.1 ;;
    sysroot)
      if ! conda=$(command -v micromamba || command -v mamba || command -v conda); then
        echo "An old glibc to link against comes from conda-forge, which needs micromamba, mamba or conda." \
          "Install one, or set BOXPACK_SYSROOT to the root of a system with glibc 2.28 or older." >&2
        return 1
      fi
      "$conda" create --quiet --yes --prefix "$2" --override-channels --channel conda-forge \
        "sysroot_linux-$(uname -m | sed s/x86_64/64/)=2.17" >&2
      ;;
  esac
}

# Usage: need_tool checkers|intel|sysroot. Installs it in $tools/NAME, unless it is there.
need_tool() (
  mkdir -p "$tools"
  exec 9>"$tools/$1.lock"
  flock 9
  [[ ! -e $tools/$1/complete ]] || exit 0
  rm -rf "${tools:?}/$1"
  install_tool "$1" "$tools/$1" && touch "$tools/$1/complete"
)
