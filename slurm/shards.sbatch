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

# A native build dies at its start on a processor older than the one that it was built on.
certode=${CERTODE:-certode}
start=0
"$certode" --version > /dev/null || start=$?
if [ "$start" = 132 ] || [ "$start" = 134 ]; then
  echo "$certode does not start on $HOSTNAME, whose processor may be older than the one it was built for." >&2
  echo "Publish it again with -p:IlcInstructionSet=x86-64-v3 (any processor with AVX2) or -p:Native=false (any at all)." >&2
fi
[ "$start" = 0 ] || exit "$start"

# Whether an option is among the arguments.
given() {
  local option=$1 word
  shift
  for word in "$@"; do
    [[ $word = "$option" || $word = "$option"[=:]* ]] && return 0
  done
  return 1
}

if [ -n "${SLURM_ARRAY_TASK_ID:-}" ] && ! given --shard "$@" && ! given --merge "$@"; then
  share=array
  [ -z "${SHARDS:-}" ] || share=$SLURM_ARRAY_TASK_ID/$SHARDS
  set -- "$@" --shard "$share"
fi
given --threads "$@" || set -- "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
exec "$certode" "$@"
