# shellcheck shell=bash disable=SC2034,SC2154
# Shared by the tests of what scripts/package.sh writes.

# shellcheck source=tests/install/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/../install/common.sh"
# shellcheck source=scripts/lib/tools.sh
source "$root/scripts/lib/tools.sh"

# Like a release, the top crate has no assertions. Unlike one, it shares the tests' build of all others.
package_settings=(-DBOXPACK_CARGO_PROFILE=test -DBOXPACK_CARGO_TARGET_DIR="$root/target/any"
  -DBOXPACK_CARGO_FLAGS=--config=profile.test.package.boxpack.debug-assertions=false)
packages=$scratch/packages

make_packages() {
  use_target_dir any
  quietly "$root/scripts/package.sh" "$packages" "${package_settings[@]}"
}

# Sets `prefix` to the unpacked tarball.
unpack_tarball() {
  once make_packages
  prefix=$work/boxpack
  mkdir "$prefix"
  tar -C "$prefix" --strip-components=1 -xzf "$packages"/boxpack-*.tar.gz
}

# Takes every directory with Rust's tools off the path, and keeps the other programs of that directory.
forget_rust() {
  local directory directories kept=() copy
  IFS=: read -ra directories <<<"$PATH"
  for directory in "${directories[@]}"; do
    if [[ -e $directory/cargo || -e $directory/rustc ]]; then
      copy=$(mktemp -d)
      ln -s "$directory"/* "$copy" && rm -f "$copy"/{cargo,rustc,rustup}*
      directory=$copy
    fi
    kept+=("$directory")
  done
  PATH=$(IFS=: && echo "${kept[*]}")
  if command -v cargo rustc; then fail "Rust is still on the path"; fi
}

# Lets `mpi_tool` and `mpi_job` take `intel`.
need_intel_mpi() {
  need_tool intel
  export INTEL_BIN=$tools/intel/bin I_MPI_ROOT=$tools/intel I_MPI_FABRICS=shm I_MPI_PIN=off
}
