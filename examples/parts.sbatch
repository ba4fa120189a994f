#!/bin/sh
# Usage: sbatch --array=1-N parts.sbatch FILE... [OPTION...]
# Each job of the array solves one part into part-K.json, for 'hexane merge'.
#SBATCH --job-name=hexane
#SBATCH --output=part-%a.json
#SBATCH --error=part-%a.log
exec hexane "$@" --outf=2 --part="$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_MAX"
