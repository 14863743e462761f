#!/usr/bin/env bash
# Renders a film in shards with GNU parallel, and then joins it.
#   parallel.sh SHARDS ARGUMENTS…      such as: parallel.sh 8 flight.json -o flight.mp4
# KAIBAB names the command. PARALLEL holds options, such as
# PARALLEL="--sshlogin a,b --workdir ." for hosts that share this folder.
set -euo pipefail

shards=${1:?give the number of shards, then the arguments of kaibab render}
shift
render=("${KAIBAB:-kaibab}" render "$@")

# Whole commands go in as lines, so that parallel takes no {x} or {y} of a tile template for a placeholder.
for ((shard = 0; shard < shards; shard++)); do
  printf '%q ' "${render[@]}" --shard "$shard/$shards"
  echo
done | PARALLEL_SHELL=bash parallel --halt soon,fail=1
"${render[@]}"
