package report

import (
	"fmt"
	"slices"
	"strings"

	"dbsbench/internal/report/paper"
	"dbsbench/internal/report/table"
	"dbsbench/internal/store"
)

const paperTitle = "Does the paper reproduce?"

// WritePaper sets the experiments beside the paper, judges its claims, and
// writes the result into dir.
func WritePaper(es []*store.Experiment, dir string) (Summary, error) {
	archive := paper.NewArchive(es)
	verdicts, comparison := archive.Verdicts(), archive.Compare()
	claims := paper.VerdictTable(verdicts)
	warnings := archive.Warnings()
	lead := fmt.Sprintf("The results and claims of %s, beside ours. %s", paper.Citation, tally(verdicts))

	web := newPage(paperTitle)
	web.element("p", lead)
	web.warnings(warnings)
	var markdown, latex strings.Builder
	fmt.Fprintf(&markdown, "# %s\n\n%s\n", paperTitle, lead)
	for i, section := range []struct {
		heading string
		tables  []*table.Table
	}{
		{"Claims", []*table.Table{claims}},
		{"The paper's tables and ours", comparison.Tables},
		{"Beyond the paper", archive.SideTables()},
	} {
		if len(section.tables) > 0 {
			web.element("h2", section.heading)
			fmt.Fprintf(&markdown, "\n## %s\n", section.heading)
		}
		for _, t := range section.tables {
			web.body.WriteString(t.HTML())
			if i == 0 {
				t.Notes = warnings // the page has them at its top
			}
			markdown.WriteString("\n" + t.Markdown())
			// LaTeX holds back only so many floats.
			latex.WriteString(t.LaTeX() + "\\clearpage\n")
		}
	}
	for _, e := range es {
		warnings = slices.Concat(warnings, e.Damage)
	}
	return newSummary(verdictText(verdicts), warnings), writeAll(dir,
		file{"verdicts.csv", paper.VerdictCSV(verdicts).Bytes()},
		file{"comparison.csv", comparison.CSV.Bytes()},
		file{"paper.md", []byte(markdown.String())},
		file{"paper.tex", []byte(latex.String())},
		file{"paper.html", web.bytes()})
}

func tally(verdicts []paper.Verdict) string {
	counts := map[string]int{}
	for _, v := range verdicts {
		counts[v.Verdict]++
	}
	return fmt.Sprintf("Of %d claims: %d hold, %d do not hold, %d not run.",
		len(verdicts), counts[paper.Holds], counts[paper.DoesNotHold], counts[paper.NotRun])
}

func verdictText(verdicts []paper.Verdict) string {
	var b strings.Builder
	for i, v := range verdicts {
		if i == 0 || v.Topic != verdicts[i-1].Topic {
			fmt.Fprintf(&b, "%s\n", v.Topic)
		}
		fmt.Fprintf(&b, "  %-13s  %s\n", v.Verdict, v.Claim)
		if v.Numbers != paper.NoRuns {
			fmt.Fprintf(&b, "  %-13s    %s\n", "", v.Numbers)
		}
	}
	return b.String() + "\n" + tally(verdicts) + "\n"
}
