package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"dbsbench/internal/report/figure"
	"dbsbench/internal/report/summary"
	"dbsbench/internal/report/table"
	"dbsbench/internal/store"
)

func outerContent(o *summary.Outer) content {
	return content{
		title:   fmt.Sprintf("%s: %s", o.Name, describeOuter(o)),
		table:   outerTable(o),
		summary: outerSummaryCSV(o),
		runs:    outerRunsCSV(o),
		figures: figure.Outer(o),
	}
}

// describeOuter names the problem and the data, with their true shape.
func describeOuter(o *summary.Outer) string {
	source := "AR(1) data"
	if block := o.Data.Settings.Int("block"); block > 0 {
		source += fmt.Sprintf(" in blocks of %d", block)
	}
	if o.Data.File != "" {
		source = fmt.Sprintf("%s (%d × %d)", o.Data.File, o.Data.FileRows, o.Data.FileFeatures)
	}
	text := fmt.Sprintf("logistic regression with %s and ridge %g on %s", describePenalty(o.Penalty), o.Ridge, source)
	if len(o.Instances) > 0 {
		text += fmt.Sprintf(", training matrix %d × %d", o.Instances[0].Rows, o.Instances[0].Features)
	}
	return text
}

func describePenalty(p store.Penalty) string {
	var settings []string
	for _, key := range slices.Sorted(maps.Keys(p.Settings)) {
		settings = append(settings, fmt.Sprintf("%s %v", key, p.Settings[key]))
	}
	return fmt.Sprintf("the %s penalty (%s)", p.Kind, strings.Join(settings, ", "))
}

// outerColumn is a column of the outer table with the way to fill it.
type outerColumn struct {
	table.Column
	cell func(summary.Instance, store.Method, summary.Row) table.Cell
}

func rowColumn(head table.Cell, cell func(summary.Row) table.Cell) outerColumn {
	return outerColumn{table.Column{Head: head}, func(_ summary.Instance, _ store.Method, r summary.Row) table.Cell { return cell(r) }}
}

// outerColumns follows the paper: success counts for several seeds, and the best
// step and final gap for one.
func outerColumns(o *summary.Outer) []outerColumn {
	var columns []outerColumn
	if o.Data.Kind == "ar1" {
		columns = append(columns, outerColumn{table.Column{Head: table.Math("rho", `\rho`), Left: true},
			func(in summary.Instance, _ store.Method, _ summary.Row) table.Cell { return table.Number(in.Rho) }})
	}
	columns = append(columns,
		outerColumn{table.Column{Head: table.Text("Method"), Left: true, Share: 0.22},
			func(_ summary.Instance, m store.Method, r summary.Row) table.Cell {
				if singleSeed(o) && r.Seeds == 0 {
					return table.Text(m.Label + " (missing)")
				}
				return table.Text(m.Label)
			}},
		outerColumn{table.Column{Head: table.Text("Cap")},
			func(_ summary.Instance, m store.Method, _ summary.Row) table.Cell { return table.Textf("%d", m.Cap) }})
	var (
		successes  = rowColumn(table.Text("Succ."), func(r summary.Row) table.Cell { return successCell(r.Successes, r.Seeds, r.Planned) })
		step       = rowColumn(table.Join(table.Text("Best "), table.Math("step", `\eta`)), func(r summary.Row) table.Cell { return table.Number(r.BestStep) })
		iterations = rowColumn(table.Text("Iter."), func(r summary.Row) table.Cell { return table.Number(r.Iterations) })
		gradients  = rowColumn(table.Text("Grad."), func(r summary.Row) table.Cell { return table.Number(r.Gradients) })
		seconds    = rowColumn(table.Text("Target (s)"), func(r summary.Row) table.Cell { return table.Rounded(r.TargetSeconds) })
		prox       = rowColumn(table.Text("SProx/it."), func(r summary.Row) table.Cell { return table.Fixed(r.ProxPerIteration, 1) })
		gap        = rowColumn(table.Text("Final gap"), func(r summary.Row) table.Cell { return table.Scientific(r.FinalGap, 2) })
		budget     = rowColumn(table.Text("Budget (s)"), func(r summary.Row) table.Cell { return table.Rounded(r.BudgetSeconds) })
	)
	switch {
	case !singleSeed(o):
		return append(columns, successes, iterations, gradients, seconds, prox, budget)
	case o.RunsToCap():
		return append(columns, step, iterations, seconds, gap, budget)
	}
	return append(columns, step, iterations, gradients, seconds, prox)
}

func singleSeed(o *summary.Outer) bool { return len(o.Instances) > 0 && len(o.Instances[0].Seeds) == 1 }

// successCell shows the successes among the finished seeds, and says so if more
// were planned.
func successCell(successes, finished, planned int) table.Cell {
	if finished < planned {
		return table.Textf("%d/%d of %d", successes, finished, planned)
	}
	return table.Textf("%d/%d", successes, finished)
}

func outerTable(o *summary.Outer) *table.Table {
	t := &table.Table{Name: o.Name, Caption: outerCaption(o), Notes: o.Warnings()}
	columns := outerColumns(o)
	for _, column := range columns {
		t.Columns = append(t.Columns, column.Column)
	}
	for target, value := range o.Targets {
		title := table.Join(table.Text("Target "), table.Scientific(value, -1))
		for _, in := range o.Instances {
			block := table.Block{Title: title}
			title = table.Cell{}
			for m, method := range o.Methods {
				row := o.Row(in, m, target)
				var cells []table.Cell
				for _, column := range columns {
					cells = append(cells, column.cell(in, method, row))
				}
				block.Rows = append(block.Rows, cells)
			}
			t.Blocks = append(t.Blocks, block)
		}
	}
	t.DropEmpty("SProx/it.", "Budget (s)", "Final gap")
	return t
}

func outerCaption(o *summary.Outer) table.Cell {
	text := fmt.Sprintf("Experiment %s: %s. For each method, seed and target, the step is the one of its grid "+
		"that reaches the target in the fewest iterations. ", o.Name, describeOuter(o))
	switch {
	case singleSeed(o) && o.RunsToCap():
		text += "One seed. The final gap is measured at the last iterate, so it may exceed a target reached earlier. " +
			"Budget time is that of the whole selected run."
	case singleSeed(o):
		text += "One seed. SProx/it. counts prox calls per iteration inside the scaled prox oracle."
	default:
		text += "Iterations, gradients and target time are medians over successful seeds. " +
			"SProx/it. is the median number of prox calls per iteration inside the scaled prox oracle."
		if o.RunsToCap() {
			text += " Budget time is the median total time of the selected runs, successful or not."
		}
	}
	return table.Text(text)
}
