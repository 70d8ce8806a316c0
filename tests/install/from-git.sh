#!/usr/bin/env bash
# boxpack works straight from a git URL, through FetchContent and through cargo install.
set -euo pipefail
source "$(dirname "$0")/common.sh"
snapshot
use_target_dir variants
mpicc=$(mpi_tool openmpi mpicc)

fetch() {
  quietly configure_copy "$root/tests/install/fetch" "${fetch_settings[@]}" -DLANGUAGE="$1" -DLIBRARY="$2" \
    -DMAIN_JOB="$root/$3"
  # With their first times, cargo does not compile the cloned crates once more.
  (cd project/build/_deps/boxpack-src && git ls-files -z crates | xargs -0 -I{} touch -r "$scratch/source/{}" {})
  test_project
  passed "a $1 project runs its job through FetchContent"
}

fetch C boxpack::boxpack c_examples/paper_tables.c
quietly cmake --install project/build --prefix "$work/users-prefix"
extras=$(find "$work" -type f \( -name boxpack -o -name '*.mod' -o -path '*/users-prefix/*' \))
[[ -z $extras ]] || fail "a C project got more than it needs: $extras"
passed "it builds neither the command nor the Fortran module, and installs nothing of boxpack's"

fetch Fortran boxpack::fortran fortran_examples/paper_table1.f90
check_untouched project/build/_deps/boxpack-src

# A cluster's wrapper gives a run path, which the command needs too.
cat >cluster-mpicc <<SCRIPT
#!/bin/sh
[ "\$1" != -show ] || exec echo "\$("$mpicc" -show)" -Wl,-rpath -Wl,/opt/cluster/lib
exec "$mpicc" "\$@"
SCRIPT
chmod +x cluster-mpicc
MPICC=$work/cluster-mpicc \
  quietly cargo install --locked --git "$url" --root installed --profile test "$unoptimised"
command_job mpi_job openmpi installed/bin/boxpack
quietly readelf --dynamic installed/bin/boxpack
said 'path: \[/opt/cluster/lib\]'
passed "the command runs after cargo install --git, with its MPI's run path"

# What the build needs is all that `cargo tree` needs, and the crates are compiled already.
cp -r "$scratch/source" carried && cd carried
mkdir .cargo && cargo vendor --locked >.cargo/config.toml 2>"$work/log"
CARGO_HOME=$work/empty quietly cargo tree --frozen
said ' mpi v[0-9]'
passed "a copy with its crates needs no network"
