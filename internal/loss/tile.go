package loss

import (
	"sort"

	"dbsbench/internal/kernel"
	"dbsbench/internal/matrix"
	"dbsbench/internal/parallel"
)

const (
	// leastSegment is the mean number of entries that a column keeps in each
	// tile. It bounds the work and memory that go with columns, not entries.
	leastSegment = 8
	// mostTile keeps a place in a tile within 32 bits.
	mostTile = 1 << 30
	// longSegment is the length from which one mispredicted branch is negligible.
	longSegment = 256
)

func sparseParts(cols, nonzeros int) int {
	return max(countParts(nonzeros, max(2, nonzeros/leastSegment/max(cols, 1))), nonzeros/mostTile+1)
}

// newSparse cuts m into tiles with about equal numbers of entries.
func newSparse(m *matrix.Sparse, pool *parallel.Pool) *sparse {
	first, nonzeros := m.Start[0], m.Start[m.Rows]-m.Start[0]
	parts := sparseParts(m.Cols, nonzeros)
	bounds := make([]int, parts+1)
	for k := range parts {
		bounds[k] = sort.SearchInts(m.Start, first+k*nonzeros/parts)
	}
	bounds[parts] = m.Rows

	scale := commonValues(m)
	rows := matrix.Make[int32](nonzeros)
	var values []float64
	if scale == nil {
		values = matrix.Make[float64](nonzeros)
	}
	tiles := make([]kernel.Columns, parts)
	pool.Run(parts, func(part int) {
		start := m.Start[bounds[part] : bounds[part+1]+1]
		lo, hi := start[0]-first, start[len(start)-1]-first
		tiles[part] = kernel.Columns{Rows: len(start) - 1, Cols: m.Cols, Row: rows[lo:hi]}
		if values != nil {
			tiles[part].Value = values[lo:hi]
		}
		transpose(&tiles[part], m, start)
	})
	return assemble(partition{m.Cols, bounds}, tiles, scale, m.Offset)
}

// commonValues returns the value that all entries of a column share, or nil if
// some column has two. One-hot data has such columns, also once standardised.
func commonValues(m *matrix.Sparse) []float64 {
	common := make([]float64, m.Cols)
	lo, hi := m.Start[0], m.Start[m.Rows]
	values := m.Value[lo:hi]
	for k, j := range m.Index[lo:hi] {
		v := values[k]
		if v == 0 || common[j] != 0 && common[j] != v {
			return nil
		}
		if common[j] == 0 {
			common[j] = v
		}
	}
	return common
}

// transpose fills the tile with the rows of m that start at the given places.
func transpose(tile *kernel.Columns, m *matrix.Sparse, start []int) {
	next := make([]uint32, m.Cols)
	for _, j := range m.Index[start[0]:start[tile.Rows]] {
		next[j]++
	}
	tile.Segments = arrange(next)
	for _, segment := range tile.Segments {
		next[segment.Column] = segment.Start
	}
	rows, values := tile.Row, tile.Value
	for i := range tile.Rows {
		from := m.Value[start[i]:start[i+1]]
		for k, j := range m.Index[start[i]:start[i+1]] {
			at := next[j]
			next[j]++
			rows[at] = int32(i)
			if values != nil {
				values[at] = from[k]
			}
		}
	}
}

// arrange lays out the nonempty columns in order of length, so that the
// processor can predict where the loop over each will end.
func arrange(lengths []uint32) []kernel.Segment {
	var place [longSegment + 1]int
	for _, length := range lengths {
		place[min(length, longSegment)]++
	}
	count := 0
	for length := 1; length <= longSegment; length++ {
		place[length], count = count, count+place[length]
	}
	segments := make([]kernel.Segment, count)
	for j, length := range lengths {
		if class := min(length, longSegment); class > 0 {
			segments[place[class]] = kernel.Segment{Length: length, Column: uint32(j)}
			place[class]++
		}
	}
	var start uint32
	for k := range segments {
		segments[k].Start = start
		start += segments[k].Length
	}
	return segments
}
