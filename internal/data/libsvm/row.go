package libsvm

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"unicode"

	"dbsbench/internal/fault"
	"dbsbench/internal/memory"
)

// isSpace also takes a byte-order mark, which joined files have in the middle,
// and the Ctrl-Z with which DOS tools end a file.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\uFEFF' || r == '\x1a' }

// content returns a line without its comment and outer space.
func content(line []byte) []byte {
	line, _, _ = bytes.Cut(line, []byte{'#'})
	return bytes.TrimFunc(line, isSpace)
}

// anyRow parses the content of a line into room.
func (p *parser) anyRow(line []byte, room entries) (row, error) {
	label, err := p.readFields(line)
	if err != nil {
		if kind := resemblance(line); kind != "" {
			return row{}, fault.Inputf("%v; this looks like %s", err, kind)
		}
		return row{}, fault.Inputf("%w", err)
	}
	slices.SortFunc(p.pairs, func(a, b pair) int { return cmp.Compare(a.index, b.index) })
	r := row{label: label, lowest: -1, highest: -1}
	for k, e := range p.pairs {
		if e.index == r.highest {
			return row{}, fault.Inputf("index %d is repeated", e.index)
		}
		if r.highest = e.index; k == 0 {
			r.lowest = e.index
		}
		if e.value != 0 {
			room.index[r.stored], room.value[r.stored] = int32(e.index-1), e.value
			r.stored++
		}
	}
	return r, nil
}

// readFields returns the label, and leaves the pairs in p.pairs.
func (p *parser) readFields(line []byte) (label float64, err error) {
	p.pairs = p.pairs[:0]
	position := 0
	for field := range bytes.FieldsFuncSeq(line, isSpace) {
		if position++; position == 1 {
			label, err = parseLabel(field)
		} else {
			err = p.readPair(field, position == 2 && bytes.IndexByte(line, ':') >= 0)
		}
		if err != nil {
			return 0, err
		}
	}
	return label, nil
}

func parseLabel(field []byte) (float64, error) {
	label, err := parseNumber(field)
	switch {
	case err == nil && label == 0:
		return 0, nil // −0 and 0 are one class
	case err == nil:
		return label, nil
	case isPair(field):
		return 0, fmt.Errorf("the label is missing: the line starts with %s", quote(field))
	case errors.Is(err, errComma):
		return 0, fmt.Errorf("the label %s has a comma: several labels on a row are not supported, nor is a decimal comma", quote(field))
	}
	return 0, fmt.Errorf("the label %s %w", quote(field), err)
}

// readPair appends an index:value field to p.pairs. afterLabel says that the
// field stands between the label and other pairs.
func (p *parser) readPair(field []byte, afterLabel bool) error {
	name, number, found := bytes.Cut(field, []byte{':'})
	if !found {
		if _, err := parseNumber(field); err == nil && afterLabel {
			return fmt.Errorf("%s is not an index:value pair: several labels on a row are not supported", quote(field))
		}
		return fmt.Errorf("%s is not an index:value pair", quote(field))
	}
	if string(name) == "qid" && len(number) > 0 {
		return nil
	}
	index, err := p.parseIndex(name)
	if err != nil {
		return err
	}
	if len(number) == 0 {
		return fmt.Errorf("index %d has no value after its colon; the line may be cut off", index)
	}
	value, err := parseNumber(number)
	if err != nil {
		return fmt.Errorf("the value %s of index %d %w", quote(number), index, err)
	}
	p.pairs = append(p.pairs, pair{index, value})
	return nil
}

func (p *parser) parseIndex(name []byte) (int, error) {
	// Out of range, Atoi returns the nearest int, which is refused below.
	index, err := strconv.Atoi(string(name))
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return 0, fmt.Errorf("the index %s is not a whole number", quote(name))
	case index < 0:
		return 0, fmt.Errorf("the index %s is negative", quote(name))
	case index < p.minIndex:
		return 0, errors.New("index 0 occurs, but indices were stated to start from 1")
	case index > p.maxIndex:
		return 0, indexTooLarge(string(name), p.stated)
	}
	return index, nil
}

func indexTooLarge(index string, stated int) error {
	if stated > 0 {
		return fmt.Errorf("index %s is beyond the stated %d features", shorten(index), stated)
	}
	width, _ := strconv.ParseFloat(index, 64)
	return fmt.Errorf("index %s is beyond the limit of %d features; that width would need at least %s of memory",
		shorten(index), MaxFeatures, memory.Format(memory.Bytes(featureBytes*width)))
}

var errComma = errors.New("has a decimal comma or a thousands separator: write numbers as 1234.5")

// parseNumber accepts a finite decimal number. Its errors complete a sentence
// that starts with the field.
func parseNumber(field []byte) (float64, error) {
	value, err := strconv.ParseFloat(string(field), 64)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return 0, errors.New("is too large for double precision")
	case err != nil && bytes.IndexByte(field, ',') >= 0 && len(bytes.Trim(field, "0123456789+-.,eE")) == 0:
		return 0, errComma
	case err != nil && bytes.ContainsAny(field, "−–"):
		return 0, errors.New("has a typographic dash: write a minus sign as -")
	case err != nil || bytes.ContainsAny(field, "xX_"): // strconv also takes Go's own spellings
		return 0, errors.New("is not a number")
	case math.IsNaN(value) || math.IsInf(value, 0):
		return 0, errors.New("is not finite: NaN and Inf are not accepted")
	}
	return value, nil
}

func quote(field []byte) string { return strconv.Quote(shorten(string(field[:min(len(field), 64)]))) }

func shorten(text string) string {
	const most = 40
	if len(text) > most {
		return text[:most] + "..."
	}
	return text
}
