#!/bin/sh
# Runs the published experiments and sets them beside the paper (`make paper`).
# Stored runs are reused, so after an interruption run it again.
#
#   PUBLISHED          the folder for the results (default: results/published);
#                      name a new one to repeat every run on your own machine
#   EXPERIMENTS        the experiments to run, by their folders' names
#   REAL_SIM           the whole real-sim file, or "skip" (default: download it)
#   DBSBENCH_TESTDATA  a folder with the stand-ins real-sim-3k and news20-10v10.bz2
#   DBSBENCH           the program (default: dbsbench)
set -eu

dbsbench=${DBSBENCH:-dbsbench}
published=${PUBLISHED:-results/published}
experiments=${EXPERIMENTS:-"
	oracle group-ar1 group-blocks group-ar1-long group-blocks-long slope-ar1 modern
	slope-real-sim group-real-sim
	slope-real-sim-3k group-real-sim-3k slope-news20-10v10 group-news20-10v10
	ablation oracles ablation-slope"}
real_sim=${REAL_SIM:-}
not_run=

say() { printf '%s\n' "$*" >&2; }

# run NAME ARGUMENTS...: runs the program into the folder NAME.
run() {
	out=$published/$1
	shift
	say "== $out"
	"$dbsbench" "$@" --out "$out"
}

# skip NAME REASON
skip() {
	say "== $1 is not run: $2"
	not_run="$not_run
  $1: $2"
}

# whole NAME: runs a real-sim config on the whole file, fetched at most once.
whole() {
	if [ -z "$real_sim" ]; then
		real_sim=$("$dbsbench" data fetch real-sim) || {
			[ $? -ne 130 ] || exit 130
			real_sim=skip
		}
	fi
	if [ "$real_sim" = skip ]; then
		skip "$1" "it needs the whole of real-sim (make paper REAL_SIM=FILE)"
	else
		run "$1" outer "$1" --data "$real_sim"
	fi
}

# stand_in NAME FILE: runs the real-sim config for NAME's penalty on another file.
stand_in() {
	if [ -n "${DBSBENCH_TESTDATA:-}" ] && [ -f "$DBSBENCH_TESTDATA/$2" ]; then
		run "$1" outer "${1%%-*}-real-sim" --data "$DBSBENCH_TESTDATA/$2"
	else
		skip "$1" "it needs $2 in the folder that DBSBENCH_TESTDATA names"
	fi
}

if [ -n "$real_sim" ] && [ "$real_sim" != skip ] && [ ! -f "$real_sim" ]; then
	say "REAL_SIM names no file: $real_sim"
	exit 2
fi

for name in $experiments; do
	case $name in
	oracle) run "$name" oracle "$name" ;;
	slope-real-sim | group-real-sim) whole "$name" ;;
	slope-real-sim-3k | group-real-sim-3k) stand_in "$name" real-sim-3k ;;
	slope-news20-10v10 | group-news20-10v10) stand_in "$name" news20-10v10.bz2 ;;
	*) run "$name" outer "$name" ;;
	esac
done

run paper report --paper "$published"
[ -z "$not_run" ] || say "Not run this time:$not_run"
