package data

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dbsbench/internal/data/libsvm"
	"dbsbench/internal/fault"
	"dbsbench/internal/matrix"
)

// ReadOptions holds what the user states about a file. The zero value finds
// everything out from the content.
type ReadOptions struct {
	Base     *int      // the first index, 0 or 1
	Features int       // the width
	Stdin    io.Reader // read for the path "-"; nil: os.Stdin
	Threads  int       // 0: all cores
}

// A File is a LIBSVM file as it was read, with its own labels.
type File struct {
	Name    string // without the folder; "stdin" for standard input
	X       *matrix.Sparse
	Labels  []float64
	Notices []string // guesses that the user should hear of

	sightings []libsvm.Sighting
}

// A Class is a label and the number of rows that have it.
type Class struct {
	Label float64
	Count int
}

// Read parses the LIBSVM file at path, or standard input if path is "-".
func Read(ctx context.Context, path string, opts ReadOptions) (*File, error) {
	r := cmp.Or(opts.Stdin, io.Reader(os.Stdin))
	if path == "-" {
		path = "stdin"
	} else {
		file, err := open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }() // it was only read
		r = file
	}
	table, err := libsvm.Read(ctx, path, r, libsvm.Options{Base: opts.Base, Features: opts.Features, Threads: opts.Threads})
	if err != nil {
		return nil, err
	}
	f := &File{Name: filepath.Base(path), X: table.X, Labels: table.Labels, sightings: table.Sightings}
	if opts.Base == nil && table.ZeroLine > 0 {
		f.Notices = append(f.Notices, fmt.Sprintf("%s: line %d has index 0, so indices are taken to start from 0", f.Name, table.ZeroLine))
	}
	return f, nil
}

func open(path string) (*os.File, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return nil, fault.Inputf("%s is a folder, not a LIBSVM file", path)
	}
	file, err := os.Open(path)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fault.Inputf("cannot open %s: %w", path, cause.Err)
	}
	return file, err
}

// Classes returns the distinct labels in rising order.
func (f *File) Classes() []Class {
	counts := map[float64]int{}
	for _, label := range f.Labels {
		counts[label]++
	}
	classes := make([]Class, 0, len(counts))
	for label, count := range counts {
		classes = append(classes, Class{label, count})
	}
	slices.SortFunc(classes, func(a, b Class) int { return cmp.Compare(a.Label, b.Label) })
	return classes
}

// Binary returns the file as a set whose positive class is the larger label.
// The set shares the file's matrix. There must be exactly two labels.
func (f *File) Binary() (Set, error) {
	classes := f.Classes()
	if len(classes) != 2 {
		return Set{}, f.notBinary(classes)
	}
	labels := make([]float64, len(f.Labels))
	for i, label := range f.Labels {
		labels[i] = -1
		if label == classes[1].Label {
			labels[i] = 1
		}
	}
	return Set{X: f.X, Labels: labels}, nil
}

func (f *File) notBinary(classes []Class) error {
	const listed = 24
	if len(classes) == 1 {
		return fault.Inputf("%s: there is only one class: every row has the label %g, and logistic regression needs two", f.Name, classes[0].Label)
	}
	var list []string
	for _, c := range classes[:min(len(classes), listed)] {
		list = append(list, fmt.Sprintf("%g", c.Label))
	}
	if len(classes) > listed {
		list = append(list, "...")
	}
	where := ""
	if len(f.sightings) > 2 {
		where = fmt.Sprintf("line %d: %g is a third label; ", f.sightings[2].Line, f.sightings[2].Label)
	}
	return fault.Inputf("%s: %sthere are %d classes (labels %s), and logistic regression needs exactly two",
		f.Name, where, len(classes), strings.Join(list, ", "))
}
