#!/usr/bin/env bash
# One long run, which goes on where it stopped whenever Slurm starts the job again.
#
#   sbatch --time=4:00:00 --cpus-per-task=4 slurm/solve.sbatch DIR PROBLEM [options of solve]
#
# The result is written to DIR.json, and wherever the options say. A DIR that holds another run is refused.
# CERTODE names the program, if it is not on the PATH.
#SBATCH --job-name=certode-solve
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:USR1@60
set -u
folder=${1:?give DIR PROBLEM [options of solve]}
folder=${folder%/}
shift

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

given --threads "$@" || set -- "$@" --threads "${SLURM_CPUS_PER_TASK:-1}"
given --json "$@" || set -- "$@" --json "$folder.json"
"$certode" solve "$@" --save "$folder" --continue &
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
