#!/bin/sh
# Runs one shard of a batch as a task of a Slurm job array:
#
#   sbatch --array=1-8 scripts/batch.sbatch 8 results --table2 --method qualex,auto --reference exact
#   qualex-ms report results/*.jsonl
#
# The arguments are the number of shards, a folder that all nodes share, and the options of `qualex-ms batch`.
# The number is given apart from --array, so that --array=3,5 takes up two unfinished shards where they stopped.
# QUALEX_MS names the program, if it is not on the PATH.
#
#SBATCH --job-name=qualex-ms
#SBATCH --requeue
#SBATCH --open-mode=append
set -eu

if [ $# -lt 3 ] || [ -z "${SLURM_ARRAY_TASK_ID:-}" ]; then
    echo "usage: sbatch --array=1-N batch.sbatch N FOLDER OPTIONS..." >&2
    exit 2
fi
shards=$1 folder=$2
shift 2
mkdir -p "$folder"

exec "${QUALEX_MS:-qualex-ms}" batch "$@" --threads "${SLURM_CPUS_PER_TASK:-1}" \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" -o "$folder/shard-$SLURM_ARRAY_TASK_ID.jsonl"
