#!/usr/bin/env bash
# Tries slurm.sh on a Slurm cluster of one node that exists for this run alone, and checks the film.
# Run it as root on Linux, after: apt-get install slurmctld slurmd slurm-client munge iproute2 ffmpeg
# The cluster has its own network and process namespaces: it reaches nothing, and all of it ends with this script.
set -euo pipefail
here=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
export KAIBAB=$here/../../run
shot=("$here/flight.json" --frames 9 --size 96x54 --quality draft)

if [[ ${1:-} != --inside ]]; then
  folder=$(mktemp -d)
  trap 'rm -rf "$folder"' EXIT
  cd "$folder"
  # The film of one process, to compare with. This also fetches whatever the nodes could not.
  "$KAIBAB" render "${shot[@]}" -o alone.mp4
  unshare --net --pid --mount-proc --kill-child bash "$here/try_slurm.sh" --inside
  exit
fi

ip link set lo up
ip addr add 127.0.0.2/8 dev lo
chmod 755 .
mkdir state spool
(umask 077 && head -c 128 /dev/urandom >munge.key)
munged --force --key-file "$PWD/munge.key" --socket "$PWD/munge.socket" --pid-file "$PWD/munge.pid" \
  --log-file "$PWD/munge.log" --seed-file "$PWD/munge.seed"

export SLURM_CONF=$PWD/slurm.conf
cat >"$SLURM_CONF" <<CONF
ClusterName=trial
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthInfo=socket=$PWD/munge.socket
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MailProg=/bin/true
StateSaveLocation=$PWD/state
SlurmdSpoolDir=$PWD/spool
SlurmctldPidFile=$PWD/slurmctld.pid
SlurmdPidFile=$PWD/slurmd.pid
SlurmctldLogFile=$PWD/slurmctld.log
SlurmdLogFile=$PWD/slurmd.log
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
CONF
slurmctld
slurmd -N localhost

fail() {
  tail -n 20 ./*.log ./*.out >&2 || true
  echo "FAILED: $1" >&2
  exit 1
}

# The name has a space and a quote in it, to show that arguments arrive whole.
film="the cluster's film.mp4"
join=$("$here/slurm.sh" 3 "${shot[@]}" -o "$film") || fail "the jobs could not be submitted"
while [[ -n $(squeue --noheader) ]]; do
  ((SECONDS < 600)) || fail "the jobs did not end within ten minutes"
  sleep 1
done
squeue --states all --array --format '%.8i %.14j %T'
cat slurm-*.out

grep -q "9 had been rendered before" "slurm-$join.out" || fail "the array did not render every frame"
frames() { ffmpeg -v error -i "$1" -f framemd5 - | grep -v '^#'; }
[[ $(frames "$film" | wc -l) == 9 && $(frames "$film") == "$(frames alone.mp4)" ]] || fail "the films differ"
echo "OK: three tasks and a join gave the film that one process gives"
