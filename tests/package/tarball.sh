#!/usr/bin/env bash
# The one tarball works without Rust, with an old glibc, and under each MPI.
set -euo pipefail
source "$(dirname "$0")/common.sh"
unpack_tarball
mpis=(openmpi mpich)
if [[ $(uname -m) == x86_64 ]]; then
  need_intel_mpi
  mpis+=(intel)
else
  echo "skipped: Intel MPI needs x86-64"
fi
forget_rust

for file in bin/boxpack lib/libboxpack.{so,so.1,a} include/boxpack{.h,.hpp,.F90,_config.h} lib/pkgconfig/boxpack.pc \
  lib/cmake/boxpack/boxpackConfig.cmake; do
  [[ -f $prefix/$file ]] || fail "the tarball lacks $file"
done
check_licenses "$prefix/share/doc/boxpack" "$prefix/bin/boxpack"
check_library "$prefix"
check_archive cc
quietly readelf --wide --dynamic --dyn-syms "$prefix/bin/boxpack" "$prefix/lib/libboxpack.so"
if grep -E 'libmpi|UND (RS)?MPI_|UND ompi_|R(UN)?PATH' log; then fail "the tarball links an MPI, or has a run path"; fi
if grep -E 'GLIBC_2\.(29|[3-9][0-9])' log; then fail "the tarball needs a glibc after 2.28"; fi
command_job "$prefix/bin/boxpack"
passed "it is whole, links no MPI, needs no new glibc, and runs alone"

for mpi in openmpi mpich; do
  test_copy "$root/c_examples" -DMPI_C_COMPILER="$(mpi_tool "$mpi" mpicc)"
  pkg_config --variable=fortran_source boxpack
  module=${flags[0]}
  pkg_config --cflags --libs boxpack
  quietly "$(mpi_tool "$mpi" mpifort)" "$module" "$root/fortran_examples/paper_table1.f90" "${flags[@]}" -o fortran_job
  quietly mpi_job "$mpi" ./fortran_job
  pkg_config --static --cflags --libs boxpack
  main_job "$mpi" "${flags[@]/%-lboxpack/-l:libboxpack.a}"
  passed "$mpi: the C example solves the paper's tables, Fortran works, and so does the static library"

  quietly "$(mpi_tool "$mpi" mpicc)" -I"$root/tests/released/include" "$root/tests/released/c_examples/paper_tables.c" \
    -L"$prefix/lib" -lboxpack -o released_job
  LD_LIBRARY_PATH=$prefix/lib quietly mpi_job "$mpi" ./released_job 1
  passed "$mpi: a program of the released header runs"
done

for mpi in "${mpis[@]}"; do
  "$root/tests/package/contract.sh" "$prefix" "$(mpi_tool "$mpi" mpicc)" "$(mpi_tool "$mpi" mpirun)"
done

if [[ ${mpis[-1]} == intel ]]; then
  pkg_config --cflags --libs boxpack
  quietly "$(mpi_tool intel mpicc)" -mpi-abi -D_GNU_SOURCE -I"$root/tests/support" "$root/tests/mpi/faults.c" \
    "${flags[@]}" -lm -o standard_abi
  quietly mpi_job intel ./standard_abi failing_mpi
  quietly "$(mpi_tool intel mpicc)" -mpi-abi "$root/tests/package/integer_handle.c" "${flags[@]}" -o standard_abi
  quietly mpi_job intel ./standard_abi
  said "code -4: this MPI cannot convert"
  passed "intel: under its standard ABI, neither a failing call nor a handle that it cannot convert aborts"
fi

quietly configure_copy "$root/c_examples" -DCMAKE_DISABLE_FIND_PACKAGE_MPI=ON -DMPI_HOME="$work/absent"
quietly cmake --build project/build --target ralg
quietly project/build/ralg
passed "a project without MPI gets the other functions"

pkg_config --libs boxpack
quietly cc "$root/tests/package/unknown_mpi.c" "${flags[@]}" -o unknown
quietly ./unknown
said "code -4: this program has loaded no shared library of MPI"
for case in "Unheard-of MPI 1.0:is none of them" "HPE MPT 2.23:is none of them" "MPICH 1.0:lacks MPI_"; do
  quietly cc -shared -fPIC -DLIBRARY="\"${case%:*}\"" "$root/tests/package/unknown_mpi.c" -o libmpi_unknown.so
  quietly env LD_PRELOAD="$work/libmpi_unknown.so" ./unknown
  said "code -5: .*\(${case%:*}\) ${case#*:}.* from source"
done
launched=(env PMI_RANK=0 PMI_SIZE=2 "$prefix/bin/boxpack" solve table1.json)
BOXPACK_MPI_LIBRARY=$work/libmpi_unknown.so fails_with "an unknown MPI" "${launched[@]}" -- "MPICH 1.0" "from source"
BOXPACK_MPI_LIBRARY=$work/absent.so fails_with "an absent MPI" "${launched[@]}" -- BOXPACK_MPI_LIBRARY absent.so

mkdir -p vendor/lib
# Usage: finds FILE VARIABLE=VALUE...
finds() {
  rm -f vendor/lib/*
  quietly cc -shared -fPIC -DLIBRARY="\"$1\"" "$root/tests/package/unknown_mpi.c" -o "vendor/lib/$1"
  if env "${@:2}" "$prefix/bin/boxpack" solve table1.json >log 2>&1; then fail "$1 is no MPI"; fi
  said "program's MPI \($1\)"
  passed "the command finds $1 by ${2%%=*}"
}
finds libmpi_gnu_123.so.12 CRAY_MPICH_DIR="$work/vendor" PALS_RANKID=1
finds libmpi_intel.so.12 CRAY_LD_LIBRARY_PATH="$work/vendor/lib" PMI_RANK=0 PMI_SIZE=2
finds libmpi_ibm.so.3 MPI_ROOT="$work/vendor" PMIX_RANK=1
finds libmpi_ibm.so.3 LD_LIBRARY_PATH="$work/vendor/lib" OMPI_COMM_WORLD_RANK=1
