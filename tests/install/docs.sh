#!/usr/bin/env bash
# Every C, C++ and Fortran block of the docs is a program that builds and runs, every CMake block is a project that
# builds with the page's first program, and every shell block passes shellcheck.
set -euo pipefail
source "$(dirname "$0")/common.sh"
install_boxpack openmpi

# Usage: run_program WRAPPER PACKAGE SOURCE FLAGS
run_program() {
  pkg_config --cflags --libs "$2"
  quietly "$(mpi_tool openmpi "$1")" "${@:4}" "$3" "${flags[@]}" -lm -o program
  quietly mpi_job openmpi ./program
}

build_project() (
  local programs=(./*.c ./*.cpp ./*.fortran)
  rm -rf listing && mkdir listing
  for name in main.c main.cpp main.f90; do cp "${programs[0]}" "listing/$name"; done
  cp "$1" listing/CMakeLists.txt
  snapshot
  ! grep -q FetchContent "$1" || use_target_dir variants
  quietly configure_copy listing "${fetch_settings[@]}" "$without_clone"
  quietly cmake --build "$work/project/build"
)

shopt -s nullglob
for page in "$root"/*.md "$root"/docs/*.md; do
  mkdir "$work/page" && cd "$work/page"
  extract_blocks "$page"
  for block in [0-9]*; do
    case ${block#*.} in
      c) run_program mpicc boxpack "$block" -std=c99 "${c_flags[@]}" ;;
      cpp) run_program mpicxx boxpack "$block" -std=c++11 "${c_flags[@]}" ;;
      fortran) cp "$block" main.f90 && run_program mpifort boxpack-fortran main.f90 "${fortran_flags[@]}" ;;
      cmake) build_project "$block" ;;
      # The commands of the install page split pkg-config's answer on purpose.
      sh | bash) quietly shellcheck --shell=bash --severity=warning --exclude=SC2046,SC2164 "$block" ;;
      *) continue ;;
    esac
    passed "${page#"$root"/}, line $((10#${block%%.*}))"
  done
  cd "$work" && rm -rf page
done
