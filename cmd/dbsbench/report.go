package main

import (
	"cmp"
	"context"
	"math"
	"os"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"dbsbench/internal/fault"
	"dbsbench/internal/report"
	"dbsbench/internal/store"
)

func (a *app) reportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR...",
		Short: "Rebuild tables and figures from stored runs",
		Long: `Rebuild tables and figures from stored runs; it needs no data and runs no solver.
Several folders of one experiment, such as its shards, are merged. A folder of
results folders stands for those in it.

Without --out, the report of one results folder goes into that folder, and a
merged one into results/<name>-merged. With --paper it goes into DIR/paper for a
folder of results folders, and into results/paper for several folders.`,
		Example: `  dbsbench report results/quick
  dbsbench report results/part-1 results/part-2 --out results/merged
  dbsbench report --paper results/published --out results/verdicts`,
		Args:              arguments(1, math.MaxInt),
		ValidArgsFunction: completeFolders,
	}
	var out string
	outFlag(cmd, &out, "the folder `DIR` to write into")
	paper := cmd.Flags().Bool("paper", false, "set any number of experiments beside the paper, and judge its claims")
	cmd.RunE = a.action(func(_ context.Context, dirs []string) error {
		if *paper {
			return a.reportPaper(dirs, out)
		}
		return a.report(store.Expand(dirs...), out)
	})
	return cmd
}

func (a *app) report(dirs []string, out string) error {
	e, err := store.Load(dirs...)
	if err != nil {
		return err
	}
	if len(dirs) == 1 {
		out = cmp.Or(out, dirs[0])
	}
	// Base keeps a name from a foreign manifest inside the results folder.
	out = cmp.Or(out, filepath.Join(resultsFolder, filepath.Base(e.Manifest.Name+"-merged")))
	if store.HoldsResults(out) && !slices.ContainsFunc(dirs, func(dir string) bool { return sameFile(dir, out) }) {
		return fault.Inputf("%s holds other results, whose tables this report would replace: give another --out", out)
	}
	folder, err := store.Claim(out)
	if err != nil {
		return err
	}
	defer folder.Close()
	return a.writeReport(e, out)
}

func (a *app) reportPaper(dirs []string, out string) error {
	all, err := store.LoadAll(dirs...)
	if err != nil {
		return err
	}
	switch {
	case out != "":
	case len(dirs) > 1:
		out = filepath.Join(resultsFolder, "paper")
	case store.HoldsResults(dirs[0]):
		out = dirs[0]
	default:
		out = filepath.Join(dirs[0], "paper")
	}
	folder, err := store.Claim(out)
	if err != nil {
		return err
	}
	defer folder.Close()
	summary, err := report.WritePaper(all, out)
	return a.show(summary, out, err)
}

func (a *app) writeReport(e *store.Experiment, out string) error {
	summary, err := report.Write(e, out)
	return a.show(summary, out, err)
}

// show prints a report's table even if some of its files could not be written.
func (a *app) show(summary report.Summary, out string, writeErr error) error {
	err := cmp.Or(writeErr, a.print(summary.Text))
	for _, warning := range summary.Warnings {
		a.logf("warning: %s", warning)
	}
	if writeErr == nil {
		a.logf("The report is in %s.", out)
	}
	return err
}

func sameFile(a, b string) bool {
	first, firstErr := os.Stat(a)
	second, secondErr := os.Stat(b)
	return firstErr == nil && secondErr == nil && os.SameFile(first, second)
}
