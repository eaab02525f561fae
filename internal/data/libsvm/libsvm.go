// Package libsvm reads the LIBSVM text format into a sparse matrix:
//
//	label [qid:N] index:value index:value ... [# comment]
//
// The text is streamed in blocks of whole lines. Workers take blocks in turn,
// reserve one entry for each colon, and parse straight into the reserved space.
// Blocks do not depend on the number of workers and are joined in order, so the
// result and the first error do not either.
package libsvm

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"sync"

	"dbsbench/internal/fault"
	"dbsbench/internal/matrix"
	"dbsbench/internal/textio"
)

// Limits on the input.
const (
	MaxFeatures = 250_000_000
	MaxLine     = 64 << 20 // bytes
)

const (
	defaultBlock = 128 << 10 // text and entries together stay in a core's cache
	maxWorkers   = 16        // beyond this, reading is the bottleneck
)

// Options holds what the user states about a file.
type Options struct {
	Base     *int // the first index, 0 or 1; nil: 0 if index 0 occurs
	Features int  // 0: up to the largest index
	Threads  int  // 0: all cores

	block int // bytes of text in a block; 0: defaultBlock
}

// A Table is a parsed file. Zeros are not stored.
type Table struct {
	X         *matrix.Sparse
	Labels    []float64
	Sightings []Sighting // the first three distinct labels
	ZeroLine  int        // the first line that has index 0, or 0
}

// A Sighting is the first line on which a label occurs.
type Sighting struct {
	Label float64
	Line  int
}

// Read parses r, which may be compressed or in UTF-16. Errors start with name.
func Read(ctx context.Context, name string, r io.Reader, opts Options) (*Table, error) {
	if opts.Base != nil && *opts.Base != 0 && *opts.Base != 1 {
		return nil, fault.Inputf("%s: the index base must be 0 or 1, not %d", name, *opts.Base)
	}
	if opts.Features < 0 || opts.Features > MaxFeatures {
		return nil, fault.Inputf("%s: the number of features must be from 1 to the limit of %d, not %d", name, MaxFeatures, opts.Features)
	}
	var table *Table
	done := make(chan error, 1)
	// A read from a pipe cannot be interrupted, only abandoned.
	go func() {
		var err error
		table, err = read(ctx, r, opts)
		done <- err
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case err := <-done:
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return table, nil
	}
}

func read(ctx context.Context, r io.Reader, opts Options) (*Table, error) {
	content, compressed := textio.Decompress(r)
	if head, _ := content.Peek(512); signature(head) != "" {
		return nil, fault.Inputf("this looks like %s", signature(head))
	}
	src := &source{text: textio.NewReader(content), blockSize: defaultBlock}
	if opts.block > 0 {
		src.blockSize = opts.block
	}
	if !compressed {
		src.store.expected = estimateEntries(r)
	}
	workers := opts.Threads
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	var group sync.WaitGroup
	for range min(workers, maxWorkers) {
		group.Go(func() { work(ctx, src, newParser(opts)) })
	}
	group.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return join(src, opts)
}

func work(ctx context.Context, src *source, p *parser) {
	var text []byte
	for ctx.Err() == nil {
		var b *block
		if b, text = src.next(text); b == nil {
			return
		}
		if p.parse(b, text); b.err != nil {
			src.failed.Store(true)
		}
	}
}
