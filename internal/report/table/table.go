// Package table lays out one description of a table as LaTeX, Markdown, HTML
// and plain text, and writes CSV. Text from a user stays text in each of them.
package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Table is a captioned table in blocks, with notes below it.
type Table struct {
	Name    string // for LaTeX's \label
	Caption Cell
	Columns []Column
	Blocks  []Block
	Notes   []string
	// Prose marks cells that are sentences: rows get space between them, and
	// HTML also divides the width by the columns' shares.
	Prose bool
}

// Column is a heading with its alignment.
type Column struct {
	Head Cell
	Left bool
	// Share, if positive, is the part of the page's width at which LaTeX wraps
	// the column's longer cells.
	Share float64
}

// Block is a group of rows between two rules.
type Block struct {
	Title Cell // may be empty
	Rows  [][]Cell
}

// Cell is a piece of text with its LaTeX form.
type Cell struct {
	text, tex string
}

// None stands for a value that does not exist.
var None = Cell{"-", "--"}

// Text returns a cell that shows s as it is, control characters aside.
func Text(s string) Cell {
	s = Printable(s)
	return Cell{s, escapeTeX(s)}
}

// Textf formats a text cell.
func Textf(format string, args ...any) Cell { return Text(fmt.Sprintf(format, args...)) }

// Math returns a cell that LaTeX sets as the given formula.
func Math(text, formula string) Cell { return Cell{text, `\(` + formula + `\)`} }

// Join concatenates cells.
func Join(cells ...Cell) Cell {
	var joined Cell
	for _, c := range cells {
		joined.text += c.text
		joined.tex += c.tex
	}
	return joined
}

func (c Cell) String() string { return c.text }

// Printable replaces what would break a line or steer a terminal with spaces.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)
}

// Number shows v in full: a count, a median of counts, or a setting.
func Number(v float64) Cell {
	if math.IsNaN(v) {
		return None
	}
	if v != 0 && (math.Abs(v) < 1e-3 || math.Abs(v) >= 1e9) {
		return Scientific(v, -1)
	}
	return Text(strconv.FormatFloat(v, 'f', -1, 64))
}

// Fixed shows v with the given number of decimals.
func Fixed(v float64, decimals int) Cell {
	if math.IsNaN(v) {
		return None
	}
	return Text(strconv.FormatFloat(v, 'f', decimals, 64))
}

// Rounded shows v to at least three significant digits, without an exponent.
func Rounded(v float64) Cell {
	decimals := 0
	for limit := 100.0; v != 0 && math.Abs(v) < limit && decimals < 6; limit /= 10 {
		decimals++
	}
	return Fixed(v, decimals)
}

// Scientific shows v as a multiple of a power of ten, with the given number of
// decimals, or with as many as it needs if that is -1.
func Scientific(v float64, decimals int) Cell {
	if math.IsNaN(v) || math.IsInf(v, 0) || v == 0 {
		return Fixed(v, 0)
	}
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', decimals, 64), "e")
	power, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	formula := fmt.Sprintf("10^{%d}", power)
	if mantissa != "1" {
		formula = mantissa + `{\times}` + formula
	}
	return Math(fmt.Sprintf("%se%d", mantissa, power), formula)
}

// DropEmpty removes the columns, among those with the given headings, in which
// no value exists.
func (t *Table) DropEmpty(heads ...string) {
	for c := len(t.Columns) - 1; c >= 0; c-- {
		if !slices.Contains(heads, t.Columns[c].Head.text) ||
			slices.ContainsFunc(t.column(c), func(cell Cell) bool { return cell != None }) {
			continue
		}
		t.Columns = slices.Delete(t.Columns, c, c+1)
		for _, block := range t.Blocks {
			for r, row := range block.Rows {
				block.Rows[r] = slices.Delete(row, c, c+1)
			}
		}
	}
}

func (t *Table) column(c int) []Cell {
	var cells []Cell
	for _, block := range t.Blocks {
		for _, row := range block.Rows {
			cells = append(cells, row[c])
		}
	}
	return cells
}

func (t *Table) heads() []Cell {
	heads := make([]Cell, len(t.Columns))
	for c, column := range t.Columns {
		heads[c] = column.Head
	}
	return heads
}

// longest returns the width of a column's widest cell, in characters.
func (t *Table) longest(c int) int {
	widest := displayWidth(t.Columns[c].Head.text)
	for _, cell := range t.column(c) {
		widest = max(widest, displayWidth(cell.text))
	}
	return widest
}

// Append adds a row, in a new block if the last one has another title.
func (t *Table) Append(title Cell, row []Cell) {
	if len(t.Blocks) == 0 || t.Blocks[len(t.Blocks)-1].Title != title {
		t.Blocks = append(t.Blocks, Block{Title: title})
	}
	last := &t.Blocks[len(t.Blocks)-1]
	last.Rows = append(last.Rows, row)
}

// Heads returns columns with the given headings, the first few aligned left.
func Heads(left int, heads ...string) []Column {
	columns := make([]Column, len(heads))
	for i, head := range heads {
		columns[i] = Column{Head: Text(head), Left: i < left}
	}
	return columns
}
