#!/bin/bash
# Runs a command beside a throw-away Slurm cluster of one node.
#
#   cluster.sh COMMAND...
#
# It needs root and Debian's slurmctld, slurmd, slurm-client and iproute2. The
# cluster has no authentication, so never copy its settings to a real one. It
# lives in a network namespace with only a loopback interface, where nothing
# else can reach it and it can reach no other Slurm.
set -euo pipefail
PATH=$PATH:/usr/sbin:/sbin

fail() {
	printf 'cluster.sh: %s\n' "$*" >&2
	exit 1
}

if [[ ${1:-} != --inside ]]; then
	(($# > 0)) || fail "usage: cluster.sh COMMAND..."
	((EUID == 0)) || fail "the test cluster runs as root"
	for tool in slurmctld slurmd sbatch ip unshare; do
		command -v "$tool" >/dev/null || fail "$tool is missing: apt-get install slurmctld slurmd slurm-client iproute2"
	done
	exec unshare --net --uts "$0" --inside "$@"
fi
shift
[[ $(readlink /proc/self/ns/uts) != "$(readlink "/proc/$PPID/ns/uts")" ]] || fail "--inside is for this script's own use"

# With NoInAddrAny the daemons listen on the address of the host's name.
hostname localhost
ip link set lo up
# The resolver gives no IPv4 answer on a host whose only address is 127.0.0.1.
ip address add 127.0.0.2/8 dev lo

unset "${!SLURM_@}" "${!SBATCH_@}"
home=$(mktemp -d)
export SLURM_CONF=$home/slurm.conf
daemons=()

stop() {
	local status=$?
	((status == 0)) || tail -n 15 "$home"/*.log >&2 || true
	if ((${#daemons[@]} > 0)); then
		# A job would outlive its daemon.
		timeout 5 scancel --user=root || true
		for _ in {1..25}; do
			[[ -n $(timeout 5 squeue --noheader) ]] || break
			sleep 0.2
		done
		kill "${daemons[@]}" 2>/dev/null || true
		wait "${daemons[@]}" || true
	fi
	rm -rf "$home"
}
trap stop EXIT
trap 'exit 130' INT TERM

mkdir "$home/state" "$home/spool"
cat >"$SLURM_CONF" <<EOF
ClusterName=throwaway
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
CommunicationParameters=NoInAddrAny,NoCtldInAddrAny
MpiDefault=none
MailProg=/bin/true
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
StateSaveLocation=$home/state
SlurmdSpoolDir=$home/spool
SlurmctldPidFile=$home/slurmctld.pid
SlurmdPidFile=$home/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc)
PartitionName=test Nodes=localhost Default=YES State=UP
EOF

for daemon in slurmctld slurmd; do
	"$daemon" -D >"$home/$daemon.log" 2>&1 &
	daemons+=($!)
done
until [[ $(sinfo --noheader --format=%t 2>/dev/null) == idle ]]; do
	((SECONDS < 60)) || fail "the node did not come up within a minute"
	for pid in "${daemons[@]}"; do
		kill -0 "$pid" 2>/dev/null || fail "a daemon has stopped"
	done
	sleep 0.2
done

"$@"
