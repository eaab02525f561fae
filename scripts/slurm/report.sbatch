#!/bin/sh
# Merges the shards of an experiment into one report; see submit.sh.
#SBATCH --job-name=dbsbench-report
#SBATCH --ntasks=1
set -eu

dbsbench=$1 shards=$2 dir=$3
set --
for shard in $(seq "$shards"); do
	if [ -d "$dir/shard-$shard" ]; then
		set -- "$@" "$dir/shard-$shard"
	else
		echo "Shard $shard stored nothing: see $dir/logs/shard-$shard.log" >&2
	fi
done
[ $# -gt 0 ] || exit 1
exec "$dbsbench" report "$@" --out "$dir/report"
