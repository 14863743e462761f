#!/usr/bin/env bash
# Renders a film as a Slurm job array, and joins it once every task has succeeded.
#   slurm.sh SHARDS ARGUMENTS…      such as: slurm.sh 20 flight.json -o flight.mp4
# Run it in a folder that all nodes share. KAIBAB names the command; SBATCH_PARTITION and its like choose the nodes.
# After a failure, run it again: finished frames are kept. Leave out --overwrite, or the join would render them anew.
# It prints the id of the joining job.
set -euo pipefail

shards=${1:?give the number of shards, then the arguments of kaibab render}
shift
render=("${KAIBAB:-kaibab}" render "$@")

# The jobs' scripts are fixed text, and the arguments reach them as arguments, so any file name is safe.
array=$(sbatch --parsable --job-name kaibab-frames --array "0-$((shards - 1))" --requeue /dev/stdin "$shards" "${render[@]}" <<'JOB'
#!/usr/bin/env bash
exec "${@:2}" --shard "$SLURM_ARRAY_TASK_ID/$1"
JOB
)

sbatch --parsable --job-name kaibab-join --dependency "afterok:${array%%;*}" --kill-on-invalid-dep yes /dev/stdin "${render[@]}" <<'JOB'
#!/usr/bin/env bash
exec "$@"
JOB
