# shellcheck shell=bash
# Shared by the benchmarks of the default search: builds the command without MPI, and names it in $boxpack.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit
cargo build --quiet --release --no-default-features --features cli --target-dir target/benches
export boxpack=$PWD/target/benches/release/boxpack
