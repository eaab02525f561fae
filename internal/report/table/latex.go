package table

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Estimates for \scriptsize on the page of the article class, which has the
// narrowest text of the common classes.
const (
	pageWidth = 345 // points
	pageLines = 62
)

// LaTeX lays the table out as floats that need the booktabs package alone. A
// table too tall for a page continues in a further float.
func (t *Table) LaTeX() string {
	var b strings.Builder
	pages := t.pages()
	for p, blocks := range pages {
		b.WriteString("\\begin{table}[htbp]\n\\centering\n")
		if p == 0 {
			fmt.Fprintf(&b, "\\caption{%s}\n\\label{tab:%s}\n", t.Caption.tex, slug(t.Name))
		} else {
			b.WriteString("\\centerline{(continued)}\n")
		}
		b.WriteString("\\smallskip\n\\scriptsize\n\\setlength{\\tabcolsep}{3pt}\n")
		t.tabular(&b, blocks)
		if p == len(pages)-1 && len(t.Notes) > 0 {
			b.WriteString("\\par\\smallskip\n\\begin{minipage}{\\linewidth}\\raggedright\n")
			for _, note := range t.Notes {
				b.WriteString(Text(note).tex + "\\par\n")
			}
			b.WriteString("\\end{minipage}\n")
		}
		b.WriteString("\\end{table}\n")
	}
	return b.String()
}

func (t *Table) tabular(b *strings.Builder, blocks []Block) {
	formats := make([]string, len(t.Columns))
	wrapped := make([]bool, len(t.Columns))
	for c, column := range t.Columns {
		switch {
		case slices.ContainsFunc(t.column(c), func(cell Cell) bool { return lines(cell, column.Share) > 1 }):
			formats[c], wrapped[c] = fmt.Sprintf(`p{%.2f\linewidth}`, column.Share), true
		case column.Left:
			formats[c] = "l"
		default:
			formats[c] = "c"
		}
	}
	line := func(cells []Cell) {
		texts := make([]string, len(cells))
		for c, cell := range cells {
			texts[c] = cell.tex
			if wrapped[c] {
				texts[c] = `\raggedright ` + cell.tex
			}
		}
		end := ` \\`
		if wrapped[len(cells)-1] {
			end = ` \tabularnewline` // \raggedright redefines \\
		}
		if t.Prose {
			end += ` \addlinespace[2pt]`
		}
		b.WriteString(strings.Join(texts, " & ") + end + "\n")
	}
	fmt.Fprintf(b, "\\begin{tabular}{@{}%s@{}}\n\\toprule\n", strings.Join(formats, ""))
	line(t.heads())
	for _, block := range blocks {
		b.WriteString("\\midrule\n")
		if block.Title.tex != "" {
			fmt.Fprintf(b, "\\multicolumn{%d}{@{}l}{\\emph{%s}} \\\\\n\\midrule\n", len(t.Columns), block.Title.tex)
		}
		for _, row := range block.Rows {
			line(row)
		}
	}
	b.WriteString("\\bottomrule\n\\end{tabular}\n")
}

// lines estimates the lines that a cell takes in a share of the page's width.
func lines(cell Cell, share float64) int {
	width, room := texWidth(cell.text), share*pageWidth
	if share == 0 || width <= room {
		return 1
	}
	return int(math.Ceil(width / (0.85 * room))) // ragged lines are not full
}

// pages splits the blocks into floats, between blocks where it can.
func (t *Table) pages() [][]Block {
	pages := [][]Block{nil}
	used := 2 * lines(t.Caption, 1) // in a larger font
	turn := func() { pages, used = append(pages, nil), 0 }
	for _, block := range t.Blocks {
		height := 3
		for _, row := range block.Rows {
			height += t.height(row)
		}
		if used+height > pageLines && len(pages[len(pages)-1]) > 0 {
			turn()
		}
		part := Block{Title: block.Title}
		used += 1 + 2*min(1, len(block.Title.text))
		for _, row := range block.Rows {
			if used+t.height(row) > pageLines && len(part.Rows) > 0 {
				pages[len(pages)-1] = append(pages[len(pages)-1], part)
				part = Block{}
				turn()
			}
			part.Rows = append(part.Rows, row)
			used += t.height(row)
		}
		pages[len(pages)-1] = append(pages[len(pages)-1], part)
	}
	for _, note := range t.Notes {
		used += lines(Text(note), 1)
	}
	// The notes need room too: move the last block along with them.
	if last := pages[len(pages)-1]; used > pageLines+4 && len(last) > 1 {
		pages[len(pages)-1] = last[:len(last)-1]
		pages = append(pages, last[len(last)-1:])
	}
	return pages
}

// height estimates the lines that a row takes.
func (t *Table) height(row []Cell) int {
	tallest := 1
	for c, cell := range row {
		tallest = max(tallest, lines(cell, t.Columns[c].Share))
	}
	return tallest
}

// slug keeps the characters that are safe in a \label.
func slug(name string) string {
	return strings.Map(func(r rune) rune {
		if 'a' <= r && r <= 'z' || '0' <= r && r <= '9' {
			return r
		}
		return '-'
	}, strings.ToLower(name))
}
