package store

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"dbsbench/internal/memory"
)

func encodeRecord(record any) ([]byte, error) {
	var packed bytes.Buffer
	zip, err := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	if err != nil {
		return nil, err
	}
	if err := errors.Join(json.NewEncoder(zip).Encode(record), zip.Close()); err != nil {
		return nil, err
	}
	return packed.Bytes(), nil
}

// decodeRecord unpacks at most limit bytes. Reading to the end makes gzip
// verify its checksum.
func decodeRecord(packed io.Reader, limit int64, record any) error {
	zip, err := gzip.NewReader(packed)
	if err != nil {
		return unpackError(err)
	}
	text, err := readBounded(zip, limit)
	if err != nil {
		return unpackError(err)
	}
	if err := json.Unmarshal(text, record); err != nil {
		return fmt.Errorf("it is not a record: %w", err)
	}
	return nil
}

var errTooLarge = errors.New("it is larger than the limit")

// readBounded reads JSON of at most limit bytes. Before going on with a large
// text it makes sure that there is the memory to decode it.
func readBounded(r io.Reader, limit int64) ([]byte, error) {
	const (
		small  = 1 << 20
		growth = 32 // from the densest JSON to slices that are still growing
	)
	text, err := io.ReadAll(io.LimitReader(r, small))
	if err != nil || len(text) < small {
		return text, err
	}
	reason := "for such a file"
	if room := memory.Available() / growth; room < limit {
		limit, reason = room, "that the memory available sets"
	}
	text, err = io.ReadAll(io.LimitReader(io.MultiReader(bytes.NewReader(text), r), limit+1))
	if int64(len(text)) > limit {
		return nil, fmt.Errorf("%w of %s %s", errTooLarge, memory.Format(limit), reason)
	}
	return text, err
}

func unpackError(err error) error {
	switch {
	case errors.Is(err, io.EOF), errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("it is cut short")
	case errors.Is(err, errTooLarge):
		return err
	}
	return fmt.Errorf("it is garbled (%w)", cause(err))
}
