package libsvm

import (
	"fmt"
	"io"

	"dbsbench/internal/fault"
	"dbsbench/internal/matrix"
	"dbsbench/internal/memory"
)

// featureBytes is the least that any use of a file takes for each feature: four vectors.
const featureBytes = 32

// A census sums up the blocks, with line numbers of the whole file.
type census struct {
	rows, entries     int
	maxIndex, maxLine int
	zeroLine          int
	sightings         []Sighting
}

// join puts the blocks together, or returns the first error among them.
func join(src *source, opts Options) (*Table, error) {
	c, err := takeCensus(src)
	if err != nil {
		return nil, err
	}
	base := 1
	if c.zeroLine > 0 || opts.Base != nil && *opts.Base == 0 {
		base = 0
	}
	width, err := c.width(base, opts.Features)
	if err != nil {
		return nil, err
	}
	all := src.store.slab
	if src.store.slabs > 1 {
		all = newEntries(c.entries)
	}
	all = all.slice(0, c.entries)
	x := &matrix.Sparse{Rows: c.rows, Cols: width, Start: make([]int, 1, c.rows+1), Index: all.index, Value: all.value}
	labels := make([]float64, 0, c.rows)
	at := 0
	for _, b := range src.blocks {
		// Within one slab this closes the gaps left by zeros and comments.
		if len(b.index) > 0 && &b.index[0] != &x.Index[at] {
			copy(x.Index[at:], b.index)
			copy(x.Value[at:], b.value)
		}
		for _, end := range b.ends {
			x.Start = append(x.Start, at+int(end))
		}
		labels = append(labels, b.labels...)
		at += len(b.index)
	}
	if base == 0 {
		for k := range x.Index {
			x.Index[k]++
		}
	}
	return &Table{X: x, Labels: labels, Sightings: c.sightings, ZeroLine: c.zeroLine}, nil
}

func takeCensus(src *source) (census, error) {
	c, lines := census{maxIndex: -1}, 0
	for _, b := range src.blocks {
		if b.err != nil {
			return c, fmt.Errorf("line %d: %w", lines+b.lines, b.err)
		}
		if b.maxIndex > c.maxIndex {
			c.maxIndex, c.maxLine = b.maxIndex, lines+b.maxLine
		}
		if c.zeroLine == 0 && b.zeroLine > 0 {
			c.zeroLine = lines + b.zeroLine
		}
		for _, s := range b.sightings {
			c.sightings = sight(c.sightings, s.Label, lines+s.Line)
		}
		c.rows += len(b.labels)
		c.entries += len(b.index)
		lines += b.lines
	}
	switch {
	case src.err != io.EOF:
		return c, fmt.Errorf("line %d: %w", lines+1, src.err)
	case lines == 0:
		return c, fault.Inputf("the file is empty")
	case c.rows == 0:
		return c, fault.Inputf("the file is empty but for blank lines and comments")
	}
	return c, nil
}

// width returns the number of features, given the stated one or 0.
func (c census) width(base, stated int) (int, error) {
	found := c.maxIndex + 1 - base
	if stated == 0 && found <= 0 {
		return 0, fault.Inputf("no line has an index:value pair: this looks like a single column of numbers, not LIBSVM data")
	}
	if stated > 0 && found > stated || found > MaxFeatures {
		return 0, fault.Inputf("line %d: %v; indices start from 0, as line %d shows",
			c.maxLine, indexTooLarge(fmt.Sprint(c.maxIndex), stated), c.zeroLine)
	}
	width := max(found, stated)
	what := fmt.Sprintf("line %d: index %d means %d features, a width that", c.maxLine, c.maxIndex, width)
	if stated > 0 {
		what = fmt.Sprintf("the stated width of %d features", width)
	}
	return width, memory.Check(what, featureBytes*int64(width))
}

// sight adds a label to the list if it is new and among the first three.
func sight(seen []Sighting, label float64, line int) []Sighting {
	for _, s := range seen {
		if s.Label == label {
			return seen
		}
	}
	if len(seen) == 3 {
		return seen
	}
	return append(seen, Sighting{label, line})
}
