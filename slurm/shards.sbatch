#!/usr/bin/env bash
# A verify or a sweep as a job array, and the job that merges its shards.
#
#   array=$(sbatch --parsable --array=1-16 slurm/shards.sbatch verify DIR)
#   sbatch --dependency=afterany:$array slurm/shards.sbatch verify DIR --merge --json verified.json
#
# The same goes for: sweep PROBLEM --vary NAME=FROM:STEP:TO --save DIR
#
# A task that was stopped keeps its work. Submit the whole array again, or only that task with the size of the array:
#
#   SHARDS=16 sbatch --array=7 slurm/shards.sbatch verify DIR
#
# CERTODE names the program, if it is not on the PATH.
#SBATCH --job-name=certode-shards
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu
: "${2:?give a verify or sweep command}"

if [ -n "${SHARDS:-}" ] && [ -n "${SLURM_ARRAY_TASK_ID:-}" ]; then
  set -- "$@" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS"
fi
exec "${CERTODE:-certode}" "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
