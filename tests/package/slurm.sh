#!/usr/bin/env bash
# The tarball's command and the documented job script under a real Slurm of one node. Slurm runs in a network
# namespace of its own, which has only loopback, and is stopped at the end.
set -euo pipefail
if [[ ${1:-} != --inside ]]; then
  if [[ $(id -u) != 0 ]] || ! command -v slurmctld >/dev/null || ! unshare --net --uts true; then
    echo "skipped: this stage needs root, Slurm's daemons and a network namespace"
    exit 0
  fi
  source "$(dirname "$0")/common.sh"
  unpack_tarball
  unshare --net --uts "$root/tests/package/slurm.sh" --inside "$prefix"
  exit
fi
source "$(dirname "$0")/common.sh"
prefix=$2
boxpack=$prefix/bin/boxpack

hostname localhost
ip link set lo up
# Without a second address, getaddrinfo takes the machine for one that has no IPv4.
ip address add 127.0.0.2/8 dev lo
mkdir state spool
export SLURM_CONF=$work/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
AuthType=auth/none
CredType=cred/none
SlurmUser=root
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MailProg=/bin/true
TmpFS=$work
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
CONF

slurmctld -D >slurmctld.log 2>&1 &
daemons=($!)
slurmd -D -N localhost >slurmd.log 2>&1 &
daemons+=($!)
stop() {
  timeout 20 scancel --quiet --partition=all || true
  kill "${daemons[@]}" || true
  wait
  rm -rf "$work"
}
trap stop EXIT

# Usage: await COMMAND...
await() {
  local began=$SECONDS
  until "$@"; do
    ((SECONDS - began < 120)) || fail "waiting for $*: $(tail ./*.log)"
    sleep 0.2
  done
}
is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }
srun() { timeout --kill-after=10 120 srun "$@" </dev/null; }
await is_idle

cp "$root/samples/table1.json" problem.json
awk '/^```/ { inside = 0 } /^#!\/bin\/bash/ { inside = 1 } inside' "$root/docs/mpi.md" >job.sh
mkdir bin && printf '#!/bin/sh\n' >bin/module && chmod +x bin/module
ln -s "$prefix" boxpack
HOME=$work PATH=$work/bin:$PATH timeout 180 sbatch --quiet --wait --nodes=1 --ntasks-per-node=2 --cpus-per-task=1 \
  --output=log job.sh || fail "the job script: $(cat log)"
said "on 2 ranks"
quietly "$boxpack" verify problem.json result.json
passed "the documented job script"

for task in 0 1; do printf 'a,b\n10,%s\n' $((task + 1)) >"p$task.csv"; done
# Usage: farm SRUN_MPI FLAG
farm() {
  rm -f r0.json r1.json
  quietly srun -n 2 --mpi="$1" sh -c "'$boxpack' solve p\$SLURM_PROCID.csv -o r\$SLURM_PROCID.json $2"
  if ! grep -q '"volume":10\.0' r0.json || ! grep -q '"volume":20\.0' r1.json; then fail "a task's result is lost"; fi
  passed "a task farm with --mpi=$1 $2"
}
farm pmix ""
farm none --no-mpi

status=0
srun -n 2 --mpi=none "$boxpack" solve p0.csv >log 2>&1 || status=$?
((status == 2)) || fail "an MPI that cannot start gives the status $status: $(cat log)"
said "give srun the --mpi" -no-mpi
passed "an MPI that cannot start is explained, with status 2"

# Usage: typed SRUN_MPI LINE. Types a line into the shell of a step of two tasks.
typed() {
  printf '%s\n' "$2" exit | timeout --kill-after=10 120 script --quiet --return /dev/null \
    --command "srun -n 2 --mpi=$1 --pty bash --norc" >log 2>&1 || fail "$2, typed with --mpi=$1: $(cat log)"
}
for plugin in pmi2 pmix; do
  typed "$plugin" "'$boxpack' solve p0.csv"
  said "proved optimal, after [0-9]+ starts? in [0-9.]+ s +weight"
  passed "what is typed into a shell of --mpi=$plugin works alone"
done
typed none "srun --overlap -n 2 --mpi=pmix '$boxpack' solve p0.csv </dev/null"
said "on 2 ranks"
typed pmi2 "$(mpi_tool mpich mpirun) -launcher fork -n 2 '$boxpack' solve p0.csv </dev/null"
said "on 2 ranks"
passed "srun and mpirun launch from such a shell"

if (($(nproc) > 1)); then
  BOXPACK_LOG=info quietly srun -n 1 -c 2 "$boxpack" solve p0.csv
  said "1 rank\(s\) of 2 thread"
  passed "a task takes the cores that srun gave it"
fi

srun -n 2 --mpi=pmix --job-name=warned "$boxpack" solve "$root/benches/instances/balanced/mixed50.json" \
  --time-limit inf -o best.json --picture best.svg >warned.log 2>&1 &
job=$!
await test -e best.json
scancel --signal=USR1 "$(squeue --noheader --name=warned --format=%i)"
wait "$job" || fail "the warned job: $(cat warned.log)"
grep -q '<svg' best.svg || fail "the warned job drew nothing"
passed "scancel --signal=USR1 ends a run with its packing and its picture"
