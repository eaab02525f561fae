package data

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash"
	"math"
	"slices"

	"dbsbench/internal/matrix"
)

// Hash returns the SHA-256 of the matrix and the labels, in hexadecimal.
func (s Set) Hash() string { return hashContent(s.X, s.Labels) }

// Hash returns the SHA-256 of the parsed content, in hexadecimal. It does not
// depend on the file's name, compression, encoding or spelling of numbers.
func (f *File) Hash() string { return hashContent(f.X, f.Labels) }

func hashContent(x matrix.Matrix, labels []float64) string {
	h := sha256.New()
	hashWords(h, labels, math.Float64bits)
	switch m := x.(type) {
	case *matrix.Dense:
		hashWords(h, []int{m.Rows, m.Cols}, widen)
		hashWords(h, m.Data, math.Float64bits)
	case *matrix.Sparse:
		hashWords(h, []int{m.Rows, m.Cols, len(m.Index)}, widen)
		hashWords(h, m.Start, widen)
		hashWords(h, m.Index, widen)
		hashWords(h, m.Value, math.Float64bits)
		hashWords(h, m.Offset, math.Float64bits)
	}
	return hex.EncodeToString(h.Sum(nil))
}

func widen[T int | int32](n T) uint64 { return uint64(n) }

// hashWords feeds h the length of values and then each, as little-endian words.
func hashWords[T any](h hash.Hash, values []T, word func(T) uint64) {
	const batch = 1024
	buffer := make([]byte, 0, 8*batch)
	h.Write(binary.LittleEndian.AppendUint64(buffer, uint64(len(values))))
	for chunk := range slices.Chunk(values, batch) {
		buffer = buffer[:0]
		for _, v := range chunk {
			buffer = binary.LittleEndian.AppendUint64(buffer, word(v))
		}
		h.Write(buffer)
	}
}
