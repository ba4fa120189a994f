#!/bin/sh
# Usage: sbatch --array=1-N parts.sbatch --parts=N FILE... [OPTION...]
# Each job of the array solves one part into part-K.json, for 'hexane merge'.
# To run part K again, use --array=K and the same --parts=N.
#SBATCH --job-name=hexane
#SBATCH --output=part-%a.json
#SBATCH --error=part-%a.log
case $1 in
  --parts=*) count=${1#--parts=} ;;
  *)
    echo "parts.sbatch: error: the first argument must be the number of all parts, as in --parts=16" >&2
    exit 65
    ;;
esac
shift
exec hexane "$@" --outf=2 --part="${SLURM_ARRAY_TASK_ID:?run this with sbatch --array}/$count"
