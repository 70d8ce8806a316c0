#!/usr/bin/env bash
# The README's example command installs what is missing and no more, or names it. apt-get and sudo are mocks.
set -euo pipefail
source "$(dirname "$0")/common.sh"

mock() {
  printf '#!/bin/sh\n%s\n' "$2" >"bin/$1"
  chmod +x "bin/$1"
}

# A machine with Rust, a C compiler, make and libclang, but neither CMake nor MPI.
mkdir bin
for tool in bash dirname env; do ln -s "$(command -v "$tool")" bin/; done
for tool in cc make; do mock "$tool" 'while read -r _; do :; done'; done
touch libclang.so
example() { PATH=$work/bin CARGO_HOME=$work LIBCLANG_PATH=$work "$root/scripts/example.sh" "$@"; }
packages="cmake libopenmpi-dev openmpi-bin"

mock id 'echo 1000'
fails_with "a machine without Rust" example -- "Install Rust"
mock cargo true
fails_with "a bad number of ranks" example many -- "ranks is 'many'"
fails_with "a machine without apt-get" example -- "Missing: CMake, an MPI\." "Debian calls them: $packages $"

# The mock installs nothing, so its failure ends the script there.
mock apt-get 'echo "called apt-get $*"; exit 1'
fails_with "a user without sudo" example -- "As root, run: apt-get install $packages $"

mock sudo 'echo "called sudo"; exec "$@"'
example 2 >log 2>&1 || true
said "Installing with sudo apt-get: $packages " "called sudo called apt-get install .*[0-9] $packages $"
passed "a user installs through sudo"

mock id 'echo 0'
example 2 >log 2>&1 || true
said "Installing with apt-get: $packages called apt-get update" "called apt-get install .*[0-9] $packages $"
passed "root installs directly"
