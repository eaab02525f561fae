package main

import (
	"encoding/json"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"dbsbench/internal/store"
)

// endless has one quick run, and then one of hours.
const endless = `name: endless
data: {kind: ar1, rows: 2000, features: 200, rho: 0.9, support: 5}
penalty: {kind: l1, lambda: 1e-3}
seeds: 1
targets: 1e-3
stop: cap
methods:
  - {name: dbs-auto, cap: 5}
  - {name: fista-l, cap: 1e7, steps: 1e-6}
`

func storedRuns(dir string) int {
	paths, _ := filepath.Glob(filepath.Join(dir, "runs", "*.gz"))
	return len(paths)
}

func await(t *testing.T, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !condition(); time.Sleep(200 * time.Microsecond) {
		if time.Now().After(deadline) {
			t.Fatal("waited in vain")
		}
	}
}

func TestKilledTwentyTimesEqualsUndisturbed(t *testing.T) {
	workspace(t)
	write(t, "long.yaml", strings.Replace(smallConfig, "[1, 2, 3]", "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16]", 1))
	succeed(t, "outer long.yaml --out calm")

	// Kills are paced by the work done, so that they fall all through the
	// experiment on any machine: in making the folder, in runs and in the report.
	const kills, runs = 20, 80
	random := rand.New(rand.NewPCG(5, 5))
	for kill := range kills {
		before := storedRuns("rough")
		c := start(t, "", "outer long.yaml --out rough")
		await(t, func() bool {
			_, err := os.Stat("rough")
			return err == nil && storedRuns("rough") >= kill*runs/(kills-1)
		})
		time.Sleep(time.Duration(random.IntN(200*kill+1)) * time.Microsecond)
		must(t, c.Process.Kill())
		if r := c.wait(); r.status > 0 || strings.Contains(r.stderr, "damaged") || storedRuns("rough") < before {
			t.Fatalf("kill %d: status %d\n%s", kill, r.status, r.stderr)
		}
	}
	succeed(t, "outer long.yaml --out rough", "0 to run")
	sameCounts(t, "rough", "calm")
}

func TestInterruptAndASecondCommand(t *testing.T) {
	workspace(t)
	write(t, "endless.yaml", endless)
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		out := "out" + strconv.Itoa(int(signal))
		c := start(t, "", "outer endless.yaml --out "+out)
		await(t, func() bool { return storedRuns(out) == 1 })
		call(t, "outer", "small.yaml", "--out", out).want(t, exitBadInput, "in use by another")
		call(t, "report", out).want(t, exitBadInput, "in use by another", "--out")
		succeed(t, "report "+out+" --out peek", "missing")

		must(t, c.Process.Signal(signal))
		c.wait().want(t, exitInterrupted, "interrupted", "Run the same command again")
		succeed(t, "outer endless.yaml --dry-run --out "+out, "2 runs, 1 stored")
	}
}

func TestAnInterruptEndsACommandThatCannotHearIt(t *testing.T) {
	workspace(t)
	must(t, syscall.Mkfifo("silent", 0o600))
	c := start(t, "", "data info silent")
	pipe, err := os.OpenFile("silent", os.O_WRONLY, 0) // returns once the child reads
	must(t, err)
	must(t, c.Process.Signal(syscall.SIGINT))
	c.wait().want(t, exitInterrupted)
	must(t, pipe.Close())
}

// cpuTicks returns the hundredths of a second that a process has computed.
func cpuTicks(t *testing.T, pid int) int {
	_, fields, _ := strings.Cut(read(t, "/proc/"+strconv.Itoa(pid)+"/stat"), ") ")
	ticks, err := strconv.Atoi(strings.Fields(fields)[11])
	must(t, err)
	return ticks
}

func TestAnInterruptedSolveKeepsItsCoefficients(t *testing.T) {
	workspace(t)
	c := start(t, "", "solve train.svm --method fista-l --step 1e-13 --max-iter 2e9 --coef x.txt --json")
	await(t, func() bool { return cpuTicks(t, c.Process.Pid) > 50 })
	must(t, c.Process.Signal(syscall.SIGINT))
	var fitted solution
	must(t, json.Unmarshal([]byte(c.wait().want(t, exitInterrupted).stdout), &fitted))
	if fitted.Status != "interrupted" || len(coefficients(t, "x.txt")) != 12 {
		t.Errorf("got %+v", fitted)
	}
}

func TestAFullDiskLosesNoFinishedRun(t *testing.T) {
	workspace(t)
	write(t, "two.yaml", strings.NewReplacer("[1, 2, 3]", "1\nstop: cap", "cap: 200", "cap: 20", "cap: 1000", "cap: 3000").Replace(smallConfig))
	start(t, "disk", "outer two.yaml --out full").wait().want(t, exitFailed, "cannot write", "Finished runs are safe")
	e, err := store.Load("full")
	must(t, err)
	if len(e.Runs) != 3 || e.Damage != nil {
		t.Errorf("%d runs, damage %q", len(e.Runs), e.Damage)
	}
	succeed(t, "outer two.yaml --out full", "3 stored")
	succeed(t, "outer two.yaml --out roomy")
	sameCounts(t, "full", "roomy")
}
