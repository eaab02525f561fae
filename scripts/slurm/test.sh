#!/bin/bash
# Checks that three shards through Slurm give the counts of one undisturbed run.
# `make slurm-test` runs it under cluster.sh.
set -euo pipefail

scripts=$(cd "$(dirname "$0")" && pwd)
DBSBENCH=$(realpath "$(command -v "${DBSBENCH:-dbsbench}")")
export DBSBENCH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
sharded='100% sharded' # a name that the scripts must quote and escape

fail() {
	tail -n 20 "$sharded"/logs/* >&2 || true
	printf 'FAIL: %s\n' "$*" >&2
	exit 1
}

# counts FILE prints a CSV file without its columns of seconds.
counts() {
	awk -F, 'NR == 1 { for (i = 1; i <= NF; i++) timed[i] = $i ~ /seconds/ }
		{ for (i = 1; i <= NF; i++) if (!timed[i]) printf "%s,", $i; print "" }' "$1"
}

cat >test.yaml <<'EOF'
data: {kind: ar1, rows: 600, features: 80, rho: [0.8, 0.95], support: 8}
seeds: [1, 2, 3]
targets: [1e-4, 1e-6]
methods: [dbs-i-adatau, fista-l, dbs-auto]
EOF
"$DBSBENCH" outer test.yaml --out whole

report=$("$scripts/submit.sh" 3 test.yaml "$sharded" --threads 1)
while [[ -n $(squeue --noheader --jobs="$report") ]]; do
	((SECONDS < 300)) || fail "the jobs did not end within five minutes"
	sleep 0.5
done
completed=$(squeue --noheader --array --states=COMPLETED | wc -l)
((completed == 4)) || fail "$completed of the four jobs completed"

for table in summary.csv runs.csv; do
	[[ -s whole/$table ]] || fail "the undisturbed run wrote no $table"
	diff <(counts "whole/$table") <(counts "$sharded/report/$table") || fail "the shards' $table differs"
done
echo "ok: three shards through Slurm match the undisturbed run in all $(($(wc -l <whole/runs.csv) - 1)) runs"
