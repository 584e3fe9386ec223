#!/usr/bin/env bash
# Submits to a real one-node Slurm, cancels a task, submits again, and expects a local run's bytes.
# Run it as root in a network namespace of its own: unshare --net tests/system/slurm.sh
set -euo pipefail
[ "$(ip -oneline link | grep -c 'state UP')" = 0 ] || { echo "run this under 'unshare --net'"; exit 2; }
checkout=$(cd "$(dirname "$0")/../.." && pwd)
home=$(mktemp -d)
daemons=()
stop() {
  status=$?
  [ "$status" = 0 ] || tail -n 20 "$home"/*.log
  scancel --user="$(id -un)" 2> /dev/null || true
  kill "${daemons[@]}" 2> /dev/null || true
  wait
  rm -rf "$home"
}
trap stop EXIT
wait_until() {
  for _ in $(seq 300); do "$@" && return; sleep 0.2; done
  echo "gave up waiting for: $*"
  return 1
}

ip link set lo up
# Without a second address, Slurm's address lookups find no IPv4 at all.
ip address add 127.0.0.2/8 dev lo
chmod 755 "$home"
mkdir "$home/state" "$home/spool"
head -c 128 /dev/urandom > "$home/munge.key"
chmod 600 "$home/munge.key"
munged --foreground --force --key-file="$home/munge.key" --socket="$home/munge.socket" \
  --pid-file="$home/munge.pid" --seed-file="$home/munge.seed" > "$home/munge.log" 2>&1 &
daemons+=($!)

export SLURM_CONF=$home/slurm.conf
cat > "$SLURM_CONF" << CONF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$home/munge.socket
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=4
NodeName=$(hostname -s) NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=main Nodes=ALL Default=YES State=DOWN
CONF
wait_until test -S "$home/munge.socket"
slurmctld -D > "$home/slurmctld.log" 2>&1 &
daemons+=($!)
slurmd -D > "$home/slurmd.log" 2>&1 &
daemons+=($!)
is_idle() { [ "$(sinfo --noheader --Node --format=%t 2> /dev/null)" = idle ]; }
is_drained() { [ -z "$(squeue --noheader)" ]; }
wait_until is_idle

scenario=$checkout/scenarios/starter.yaml
out="$home/it's 100% \$(awkward) %j/results"
submit() { harness submit "$scenario" --shards 5 --out "$out" --partition main --time 5 --memory 200M --cpus 1 "$@"; }
harness run "$scenario" --out "$home/local" > /dev/null

# Five shards need two arrays here. The partition is down, so the task is cancelled before it starts.
submit
[ "$(squeue --noheader --array | wc -l)" = 6 ]
[ "$(squeue --noheader --array --format='%P %l %m' | sort -u)" = "main 5:00 200M" ]
scancel "$(squeue --noheader --array --format=%i | grep '_2$' | head -n 1)"
scontrol update PartitionName=main State=UP
wait_until is_drained
grep "runs missing" "$out"/.runs/slurm/merge-*.log
[ ! -e "$out/report.html" ]

submit --wait 2>&1 | tee "$home/second.log"
grep --quiet "^1 shard submitted" "$home/second.log"
diff --recursive --exclude=.runs "$home/local" "$out"
echo "Slurm gave the bytes of a local run"
