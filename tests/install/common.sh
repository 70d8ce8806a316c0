# shellcheck shell=bash disable=SC2034
# Shared by the tests that use boxpack as a user does: installed, moved, and from outside the checkout.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# shellcheck source=scripts/lib/mpi.sh
source "$root/scripts/lib/mpi.sh"
# shellcheck source=scripts/lib/cargo.sh
source "$root/scripts/lib/cargo.sh"

# `scratch` holds what scripts/test.sh's stages share, and `work` what is this script's own.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
scratch=${BOXPACK_SCRATCH:-$work}
cd "$work" || exit
# Open MPI jobs that share a temporary directory can remove each other's files.
export TMPDIR=$work
unset LD_LIBRARY_PATH MPICC

c_flags=(-O2 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Werror)
fortran_flags=(-O2 -std=f2018 -Wall -Wextra -Werror -fcheck=all)
strict=(-DCMAKE_C_FLAGS="${c_flags[*]}" -DCMAKE_CXX_FLAGS="${c_flags[*]}" -DCMAKE_Fortran_FLAGS="${fortran_flags[*]}"
  -DCMAKE_NO_SYSTEM_FROM_IMPORTED=ON -Werror=dev --no-warn-unused-cli)
url=file://$scratch/source
# For a project that builds boxpack itself, after `use_target_dir variants`.
fetch_settings=(-DBOXPACK_URL="$url" -DMPI_C_COMPILER="$(mpi_tool openmpi mpicc)" -DBOXPACK_CARGO_PROFILE=test
  -DBOXPACK_CARGO_TARGET_DIR="$root/target/variants" -DBOXPACK_CARGO_FLAGS="$unoptimised")
# Spares the clone, whose fresh files would make cargo compile the library once more.
without_clone=-DFETCHCONTENT_SOURCE_DIR_BOXPACK=$scratch/source

passed() { echo "ok: $*"; }

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Runs a command, and shows its output only if it fails. The output stays in $work/log.
quietly() {
  "$@" >"$work/log" 2>&1 || { cat "$work/log" >&2 && fail "$*"; }
}

# Fails unless the last command's output, as one line, matches every pattern.
said() {
  local pattern text
  text=$(tr -s '[:space:]' ' ' <"$work/log")
  for pattern in "$@"; do
    [[ $text =~ $pattern ]] || { cat "$work/log" >&2 && fail "the output lacks: $pattern"; }
  done
}

# Usage: fails_with DESCRIPTION COMMAND... -- PATTERN...
fails_with() {
  local description=$1 command=()
  shift
  while [[ $1 != -- ]]; do command+=("$1") && shift; done
  if "${command[@]}" >"$work/log" 2>&1; then fail "$description is not refused"; fi
  said "${@:2}"
  passed "$description is refused"
}

# Usage: extract_blocks PAGE. Writes each block of code to FIRST_LINE.LANGUAGE.
extract_blocks() {
  awk '/^```/ { file = (file || $0 == "```") ? "" : sprintf("%04d.%s", NR + 1, substr($0, 4)); next }
       file { print > file }' "$1"
}

# Usage: mpi_job MPI PROGRAM...
mpi_job() { on_ranks "$(mpi_tool "$1" mpirun)" 2 "${@:2}"; }

# Usage: once COMMAND... Runs it in the first stage that asks. The others wait for that.
once() {
  local mark lock
  mark=$scratch/$(IFS=- && echo "$*")
  exec {lock}>"$mark.lock"
  flock "$lock"
  if [[ ! -e $mark.done ]]; then
    [[ ! -e $mark.begun ]] || fail "$*, in another stage"
    touch "$mark.begun"
    ("$@")
    touch "$mark.done"
  fi
  flock --unlock "$lock"
}

# Commits the working tree to the repository $scratch/source. The files keep their times, so cargo reuses its work.
snapshot() { once make_snapshot; }

make_snapshot() {
  mkdir "$scratch/source"
  tar -C "$root" -c --anchored --exclude=./.git --exclude=./target --exclude=./build --exclude='./build[-_]*' . |
    tar -C "$scratch/source" -x
  git -C "$scratch/source" init --quiet --initial-branch=main
  git -C "$scratch/source" add --all
  git -C "$scratch/source" -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet --message Snapshot
  # What git ignores, such as the leavings of an earlier build, is no part of the source.
  git -C "$scratch/source" clean --quiet --force -dX
}

# Usage: check_untouched REPOSITORY
check_untouched() {
  local written
  written=$(git -C "$1" status --porcelain --ignored)
  [[ -z $written ]] || fail "the build wrote into the source tree: $written"
  passed "the build leaves the source tree alone"
}

# Usage: install_boxpack openmpi|mpich|none. Sets `prefix` to an install that was moved after it was made.
install_boxpack() {
  prefix=$scratch/moved/$1
  once make_install "$1"
}

# With an MPI it builds from the checkout, and so reuses what cargo test compiled.
make_install() {
  local build=$scratch/build-$1 settings
  if [[ $1 == none ]]; then
    snapshot
    use_target_dir variants
    settings=(-S "$scratch/source" -DBOXPACK_MPI=OFF -DBOXPACK_CARGO_FLAGS="$unoptimised")
  else
    use_target_dir_for "$1"
    settings=(-S "$root" -DMPI_C_COMPILER="$(mpi_tool "$1" mpicc)")
  fi
  # CPack must not build again later, when cargo's directory may be the other MPI's.
  quietly cmake -B "$build" "${strict[@]}" "${settings[@]}" -DBOXPACK_CARGO_PROFILE=test \
    -DBOXPACK_CARGO_TARGET_DIR="$CARGO_TARGET_DIR" -DCMAKE_SKIP_INSTALL_ALL_DEPENDENCY=ON
  quietly cmake --build "$build"
  quietly cmake --install "$build" --prefix "$work/first-prefix"
  mkdir -p "$scratch/moved"
  mv "$work/first-prefix" "$prefix"
}

# Usage: configure_copy PROJECT [CMAKE SETTINGS]. Copies a project to $work/project, and configures it against `prefix`.
configure_copy() {
  rm -rf "$work/project"
  cp -r "$1" "$work/project"
  cmake -S "$work/project" -B "$work/project/build" "${strict[@]}" -DCMAKE_PREFIX_PATH="${prefix:-}" "${@:2}"
}

# Also builds it and runs its tests.
test_copy() {
  quietly configure_copy "$@"
  test_project
}

test_project() {
  quietly cmake --build "$work/project/build" --parallel 2
  quietly ctest --test-dir "$work/project/build" --output-on-failure --no-tests=error --timeout 600
}

# Usage: pkg_config ARGUMENTS. Sets `flags` to the answer for `prefix`.
pkg_config() {
  local answer
  answer=$(PKG_CONFIG_PATH=$(dirname "$(find "$prefix" -name boxpack.pc)") pkg-config "$@")
  read -ra flags <<<"$answer"
}

# Usage: main_job MPI FLAGS. Compiles the C example with the wrapper alone, and solves the paper's first table.
main_job() {
  quietly "$(mpi_tool "$1" mpicc)" "${c_flags[@]}" "$root/c_examples/paper_tables.c" "${@:2}" -o "$work/main_job"
  quietly mpi_job "$1" "$work/main_job" 1
}

# Usage: main_job_by_pkg_config MPI
main_job_by_pkg_config() {
  pkg_config --cflags --libs boxpack
  main_job "$1" "${flags[@]}"
}

# Usage: command_job COMMAND... Solves the first table, whose least volume is 4368.
command_job() {
  echo '{"boxes": [{"size": [8, 25, 6]}, {"size": [20, 10, 5]},
                   {"size": [7, 16, 3]}, {"size": [12, 15, 6]}]}' >table1.json
  rm -f result.json
  quietly "$@" solve table1.json --target 4368.001 --time-limit 300 --output result.json
  grep -Eq '"volume": *(4368[.,]|4367\.9999)' result.json || fail "$* missed 4368: $(cat result.json)"
}

# Usage: check_archive COMPILER. The static library defines only its own functions, and leaves its host's arithmetic alone.
check_archive() {
  local archive others
  archive=$(find "$prefix" -name libboxpack.a)
  others=$(nm --extern-only --defined-only "$archive" | awk 'NF == 3 && $3 !~ /^boxpack_/ { print $3 }')
  [[ -z $others ]] || fail "$archive also defines $others"
  pkg_config --static --cflags --libs boxpack
  quietly "$1" -DBOXPACK_NO_MPI "$root/tests/install/static/arithmetic.c" "${flags[@]/%-lboxpack/$archive}" -lm -o arithmetic
  quietly ./arithmetic
}

# Usage: check_library PREFIX. The soname is right, and the exports are the installed header's functions.
check_library() {
  local library
  library=$(find "$1" -name libboxpack.so)
  quietly readelf --dynamic "$library"
  said 'soname: \[libboxpack\.so\.1\]'
  mkdir -p "$work/no_mpi" && touch "$work/no_mpi/mpi.h"
  diff <(cc -E -P -I"$work/no_mpi" "$1/include/boxpack.h" | grep -oE 'boxpack_[a-z0-9_]+\(' | tr -d '(' | sort) \
    <(nm --dynamic --defined-only "$library" | awk '{ print $3 }' | sort) ||
    fail "the header's functions (<) are not the exports (>) of $library"
}

# Usage: check_licenses FOLDER PROGRAM. The folder has boxpack's licence, and that of each crate whose source the
# program's messages name.
check_licenses() {
  local crate crates list=$1/THIRD-PARTY-LICENSES
  [[ -s $1/LICENSE ]] || fail "$1 lacks LICENSE"
  mapfile -t crates < <(grep -aoE '/[a-z0-9_-]+-[0-9]+\.[0-9]+\.[0-9]+/src/' "$2" | cut -d / -f 2 | sort -u)
  ((${#crates[@]} > 10)) || fail "the crates of $2 were misread"
  for crate in "${crates[@]}"; do
    # The others are part of Rust's own library.
    grep -A 1 -xF "name = \"${crate%-*}\"" "$root/Cargo.lock" | grep -qF "\"${crate##*-}\"" || continue
    grep -q "^${crate%-*} ${crate##*-}: " "$list" || fail "$list lacks $crate"
  done
  quietly cat "$list"
  said 'Permission is hereby granted' 'TERMS AND CONDITIONS FOR USE'
}
