# shellcheck shell=bash
# Names the tools of either MPI, and runs jobs on a small machine.

if [[ $(id -u) == 0 ]]; then
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
fi
# More ranks than cores, in Open MPI 4 and in 5.
export OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
# Ranks bound to one core would crawl beside other work.
export OMPI_MCA_hwloc_base_binding_policy=none

# Usage: mpi_tool MPI TOOL. Debian's names, unless OPENMPI_BIN, MPICH_BIN or INTEL_BIN names a directory.
mpi_tool() {
  local variable directory
  case $1 in openmpi) variable=OPENMPI_BIN ;; mpich) variable=MPICH_BIN ;; intel) variable=INTEL_BIN ;; esac
  directory=${!variable:-}
  if [[ -n $directory ]]; then echo "$directory/$2"; else echo "$2.$1"; fi
}

# Usage: on_ranks LAUNCHER RANKS PROGRAM...
on_ranks() {
  local limit=() PATH=$PATH
  # Intel's mpirun is a script that takes its launcher from the path, where another MPI's may stand first.
  [[ $1 != /* ]] || PATH=${1%/*}:$PATH
  ! command -v timeout >/dev/null || limit=(timeout --kill-after=10 600)
  "${limit[@]}" "$1" -n "$2" "${@:3}" </dev/null
}
