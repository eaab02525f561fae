package table

import (
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// Text lays the table out for a terminal, without its caption and notes.
func (t *Table) Text() string {
	widths := make([]int, len(t.Columns))
	total := 2 * (len(widths) - 1)
	for c := range widths {
		widths[c] = t.longest(c)
		total += widths[c]
	}
	var b strings.Builder
	line := func(cells []Cell) {
		padded := make([]string, len(cells))
		for c, cell := range cells {
			padding := strings.Repeat(" ", widths[c]-displayWidth(cell.text))
			if t.Columns[c].Left {
				padded[c] = cell.text + padding
			} else {
				padded[c] = padding + cell.text
			}
		}
		b.WriteString(strings.TrimRight(strings.Join(padded, "  "), " ") + "\n")
	}
	line(t.heads())
	for _, block := range t.Blocks {
		b.WriteString(strings.Repeat("-", total) + "\n")
		if block.Title.text != "" {
			b.WriteString(block.Title.text + "\n")
		}
		for _, row := range block.Rows {
			line(row)
		}
	}
	return b.String()
}

// displayWidth counts terminal columns: none for an accent, two for an ideograph.
func displayWidth(s string) int {
	columns := 0
	for _, r := range s {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.Is(unicode.Mn, r):
		case kind == width.EastAsianWide, kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}
