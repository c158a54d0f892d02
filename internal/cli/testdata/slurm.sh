#!/bin/sh
# Runs a Slurm with all its state in the folder $1, until it gets SIGTERM. It has the nodes
# n01, n02 and so on, with the numbers of cores that follow, or else one node with 2.
# It needs root and Debian's slurm-wlm. Its daemons listen on every interface, so start it
# in a network namespace. Clients need SLURM_CONF=$1/slurm.conf.
set -eu
dir=$1
shift
[ $# -gt 0 ] || set -- 2
mkdir -p "$dir/state"
(umask 077 && head -c 64 /dev/urandom >"$dir/munge.key")
cat >"$dir/slurm.conf" <<EOF
ClusterName=test
SlurmctldHost=$(hostname -s)(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$dir/munge.socket
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool-%n
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
DefMemPerCPU=500
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
ReturnToService=2
PartitionName=all Nodes=ALL Default=YES State=UP
EOF
nodes=
n=0
for cores; do
	n=$((n + 1))
	nodes="$nodes n0$n"
	mkdir -p "$dir/spool-n0$n"
	echo "NodeName=n0$n NodeHostname=$(hostname -s) NodeAddr=127.0.0.1 Port=$((17000 + n)) CPUs=$cores RealMemory=8000" >>"$dir/slurm.conf"
done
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
for node in $nodes; do
	slurmd -D -N "$node" >"$dir/$node.log" 2>&1 &
	daemons="$daemons $!"
done
tries=0
until [ "$(sinfo --noheader --format=%t 2>&1)" = idle ]; do
	[ $((tries += 1)) -lt 300 ] || { tail "$dir"/*.log; exit 1; }
	sleep 0.2
done
echo "Slurm is ready"
wait
