# shellcheck shell=bash
# Finds what is missing, and installs it on Debian and Ubuntu.

has() { command -v "$1" >/dev/null; }

# Rust's installer may not have reached this shell's PATH yet.
has cargo || PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin

has_header() { echo "#include <$1>" | cc -E -xc - >/dev/null 2>&1; }

# The places where bindgen looks too.
has_libclang() {
  local directory
  for directory in "${LIBCLANG_PATH:-}" /usr/lib/llvm*/lib /usr/lib64 /usr/lib /usr/local/lib \
    /Library/Developer/CommandLineTools/usr/lib "$(llvm-config --libdir 2>/dev/null)"; do
    compgen -G "$directory/libclang.[sd][oy]*" >/dev/null && return
  done
  return 1
}

# Debian's wrappers come in another package than mpi.h.
has_mpi() { echo '#include <mpi.h>' | "$1" -E -xc /dev/stdin >/dev/null 2>&1; }

missing_names=()
missing_packages=()

# Usage: need NAME "DEBIAN PACKAGES" PROBE...
need() {
  local name=$1 packages
  read -ra packages <<<"$2"
  shift 2
  if ! "$@"; then
    missing_names+=("$name")
    missing_packages+=("${packages[@]}")
  fi
}

need_compilers() {
  if ! has cargo; then
    echo "cargo was not found. Install Rust first." >&2
    exit 1
  fi
  need "a C compiler" "gcc libc6-dev" has_header stdio.h
  need make make has make
  need CMake cmake has cmake
}

need_build_tools() {
  need_compilers
  need libclang libclang-dev has_libclang
}

install_missing() {
  ((${#missing_names[@]} > 0)) || return 0
  local names as_root=()
  printf -v names '%s, ' "${missing_names[@]}"
  echo "Missing: ${names%, }."
  if ! has apt-get; then
    echo "Install them and run this again. Debian calls them: ${missing_packages[*]}" >&2
    exit 1
  fi
  if [[ $(id -u) != 0 ]]; then
    if ! has sudo; then
      echo "There is no sudo. As root, run: apt-get install ${missing_packages[*]}" >&2
      exit 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with ${as_root[*]:+sudo }apt-get: ${missing_packages[*]}"
  # One dead source in the lists must not stop an install from the others.
  "${as_root[@]}" apt-get update -qq || echo "apt-get update failed; trying the lists as they are." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends \
    -o DPkg::Lock::Timeout=300 "${missing_packages[@]}"
}
