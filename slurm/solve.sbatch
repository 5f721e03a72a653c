#!/usr/bin/env bash
# One long run, which goes on where it stopped whenever Slurm starts the job again.
#
#   sbatch --time=4:00:00 --cpus-per-task=4 slurm/solve.sbatch DIR PROBLEM [options of solve]
#
# The result is written to DIR.json. CERTODE names the program, if it is not on the PATH.
#SBATCH --job-name=certode-solve
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -u
folder=${1:?give DIR PROBLEM [options of solve]}
folder=${folder%/}
shift

if [ -e "$folder/run.json" ]; then
  work=(resume "$folder")
else
  work=(solve "$@" --save "$folder")
fi
"${CERTODE:-certode}" "${work[@]}" --threads "${SLURM_CPUS_PER_TASK:-1}" --json "$folder.json" &
solver=$!

# USR1 comes a minute before the time limit. TERM comes with scancel and preemption, where Slurm decides what follows.
out_of_time=false
trap 'out_of_time=true; kill -TERM "$solver"' USR1
trap 'kill -TERM "$solver"' TERM

# A trapped signal ends a wait early.
while kill -0 "$solver" 2> /dev/null; do wait "$solver"; done
wait "$solver"
code=$?
if $out_of_time && [ ! -e "$folder/claim.json" ]; then
  scontrol requeue "$SLURM_JOB_ID"
fi
exit "$code"
