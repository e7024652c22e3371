#!/bin/sh
# slurm-cluster.sh FOLDER COMMAND…: runs a command beside a Slurm cluster of two nodes, whose files lie in FOLDER.
# Start it in network, host name and process namespaces of its own: the daemons then end with the command.
set -e
folder=$1
shift
ip link set lo up
# Names do not resolve while 127.0.0.1 is the only address.
ip address add 127.0.0.2/8 dev lo
hostname localhost

export SLURM_CONF="$folder/slurm.conf"
cat >"$SLURM_CONF" <<EOF
ClusterName=check
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$folder/munge.socket
StateSaveLocation=$folder/state
SlurmdSpoolDir=$folder/spool-%n
SlurmctldPidFile=$folder/slurmctld.pid
SlurmdPidFile=$folder/slurmd-%n.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
MaxArraySize=4
NodeName=n1 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17001 CPUs=1
NodeName=n2 NodeHostname=localhost NodeAddr=127.0.0.1 Port=17002 CPUs=1
PartitionName=all Nodes=n1,n2 Default=YES State=UP
EOF

chmod 755 "$folder"
mungekey --create --keyfile="$folder/munge.key"
munged --key-file="$folder/munge.key" --socket="$folder/munge.socket" --pid-file="$folder/munged.pid" \
  --seed-file="$folder/munged.seed" --log-file="$folder/munged.log"
slurmctld -D >"$folder/slurmctld.log" 2>&1 &
for node in n1 n2; do slurmd -D -N $node >"$folder/$node.log" 2>&1 & done

for _ in $(seq 60); do
  if [ "$(sinfo --noheader --states=idle --format=%D)" = 2 ]; then
    "$@"
    exit
  fi
  sleep 1
done
tail "$folder"/*.log >&2
exit 1
