package libsvm

import (
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"dbsbench/internal/fault"
	"dbsbench/internal/matrix"
)

var (
	twinNumber = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?$`)
	twinLines  = strings.NewReplacer("\r\n", "\n", "\r", "\n")
	twinSpaces = strings.NewReplacer("\uFEFF", " ", "\x1a", " ")
)

func twinFloat(s string) (float64, bool) {
	value, err := strconv.ParseFloat(s, 64)
	return value, err == nil && twinNumber.MatchString(s)
}

// twin is the format in the plainest terms. If it refuses the text, it returns
// the line at fault, or 0 if it is the text as a whole.
func twin(text string, opts Options) (*Table, int) {
	table := &Table{X: &matrix.Sparse{Start: []int{0}}}
	var rows []map[int]float64
	base, highest := 1, -1
	for i, line := range strings.Split(twinLines.Replace(text), "\n") {
		fields := strings.Fields(twinSpaces.Replace(strings.Split(line, "#")[0]))
		if len(fields) == 0 {
			continue
		}
		label, ok := twinFloat(fields[0])
		row := map[int]float64{}
		for _, field := range fields[1:] {
			name, number, _ := strings.Cut(field, ":")
			if name == "qid" && number != "" {
				continue
			}
			index, err := strconv.Atoi(name)
			value, valid := twinFloat(number)
			_, repeated := row[index]
			ok = ok && err == nil && valid && !repeated && index >= 0 && index <= opts.Features
			row[index], base, highest = value, min(base, index), max(highest, index)
		}
		if !ok {
			return nil, i + 1
		}
		rows, table.Labels = append(rows, row), append(table.Labels, label)
	}
	if len(rows) == 0 || highest-base >= opts.Features {
		return nil, 0
	}
	x := table.X
	x.Rows, x.Cols = len(rows), opts.Features
	for _, row := range rows {
		for _, index := range slices.Sorted(maps.Keys(row)) {
			if row[index] != 0 {
				x.Index, x.Value = append(x.Index, int32(index-base)), append(x.Value, row[index])
			}
		}
		x.Start = append(x.Start, len(x.Index))
	}
	return table, 0
}

func FuzzRead(f *testing.F) {
	for _, text := range spellings {
		f.Add(text, uint8(0))
	}
	for _, c := range refusals {
		f.Add(c.text, uint8(3))
	}
	f.Add("1 7:0.5162621139261989 12345:-0.04563210987654321 99999:12345678901234567890e-3\n", uint8(9))
	f.Fuzz(func(t *testing.T, text string, block uint8) {
		// Any bytes give a table or an input error.
		if _, err := readText(text, Options{Threads: 1, block: 4096}); err != nil && !fault.IsInput(err) {
			t.Fatalf("not an input error: %v", err)
		}
		// A long comment in front rules out other encodings and formats.
		text = strings.Repeat("#", 300) + "\n" + text
		opts := Options{Features: 100_000, Threads: 1 + int(block%3), block: 1 + int(block)}
		got, err := readText(text, opts)
		switch want, line := twin(text, opts); {
		case want != nil && (err != nil || !sameData(got, want)):
			t.Fatalf("got %+v, %v; want %+v", got, err, want.X)
		case want == nil && !fault.IsInput(err):
			t.Fatalf("got %v, want a refusal", err)
		case line > 0 && !strings.HasPrefix(err.Error(), fmt.Sprintf("f.svm: line %d:", line)):
			t.Fatalf("got %v, want line %d", err, line)
		}
	})
}

// checkNumber holds scanNumber to strconv, and reports whether it took the text.
func checkNumber(t *testing.T, text string) bool {
	t.Helper()
	got, end := scanNumber([]byte(text+"\n"+padding), 0)
	if end < 0 {
		return false
	}
	if want, ok := twinFloat(text[:end]); !ok || math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q: read %q as %v, want %v", text, text[:end], got, want)
	}
	return true
}

func FuzzScanNumber(f *testing.F) {
	for _, text := range []string{"-0", "9007199254740993", "1e22", "1e23", "18446744073709551616", "0.000000000000000000000000001", ".e1", "1e+"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) { checkNumber(t, text) })
}

func TestNumbersAreCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(12)-3))
		// The hardest cases lie next to the midpoint of two neighbours.
		midpoint := new(big.Float).SetPrec(64).SetFloat64(x)
		midpoint.Add(midpoint, big.NewFloat((math.Nextafter(x, math.Inf(1))-x)/2))
		tie := (1<<53 | random.Uint64()>>11 | 1) * 5
		for _, text := range []string{
			fmt.Sprint(x), fmt.Sprintf("%.6f", x), fmt.Sprintf("%.18e", x), midpoint.Text('e', 18),
			fmt.Sprintf("%d.%d", tie/10, tie%10),
		} {
			if !checkNumber(t, text) && math.Abs(x) > 1e-8 {
				t.Fatalf("%q should not need the slow path", text)
			}
		}
		checkNumber(t, fmt.Sprintf("%de%d", random.Uint64()>>random.IntN(64), random.IntN(70)-35))
	}
}
