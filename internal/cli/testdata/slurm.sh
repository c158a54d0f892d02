#!/bin/sh
# Runs a Slurm of one node, with all its state in the folder $1, until it gets SIGTERM.
# It needs root and Debian's slurm-wlm. Its daemons listen on every interface, so start it
# in a network namespace. Clients need SLURM_CONF=$1/slurm.conf.
set -eu
dir=$1
node=$(hostname -s)
mkdir -p "$dir/state" "$dir/spool"
(umask 077 && head -c 64 /dev/urandom >"$dir/munge.key")
cat >"$dir/slurm.conf" <<EOF
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=all Nodes=ALL Default=YES State=UP
EOF
# Nothing here uses control groups, and this plug-in leaves them alone until something does.
echo CgroupPlugin=cgroup/v1 >"$dir/cgroup.conf"
export SLURM_CONF="$dir/slurm.conf"

daemons=
trap 'kill $daemons; wait' EXIT
trap 'exit 0' TERM INT
munged --foreground --force --key-file="$dir/munge.key" --socket="$dir/munge.socket" \
	--pid-file="$dir/munged.pid" --seed-file="$dir/munge.seed" 2>"$dir/munged.log" &
daemons=$!
until [ -S "$dir/munge.socket" ]; do kill -0 $daemons && sleep 0.1; done
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
daemons="$daemons $!"
slurmd -D >"$dir/slurmd.log" 2>&1 &
daemons="$daemons $!"
tries=0
until [ "$(sinfo --noheader --format=%t 2>&1)" = idle ]; do
	[ $((tries += 1)) -lt 300 ] || { tail "$dir"/*.log; exit 1; }
	sleep 0.2
done
echo "Slurm is ready"
wait
