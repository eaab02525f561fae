package store

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"fmt"
	"io"
)

// MarshalJSON writes the differences between entries, which compress to a
// fraction of the running totals.
func (c Counter) MarshalJSON() ([]byte, error) {
	steps := make([]int64, len(c))
	var last int64
	for i, total := range c {
		steps[i], last = total-last, total
	}
	return json.Marshal(steps)
}

// UnmarshalJSON sums the differences again.
func (c *Counter) UnmarshalJSON(text []byte) error {
	var column []int64
	if err := json.Unmarshal(text, &column); err != nil {
		return err
	}
	var total int64
	for i, step := range column {
		if step < 0 || total+step < 0 {
			return errors.New("a counter falls or overflows")
		}
		total += step
		column[i] = total
	}
	*c = column
	return nil
}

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

func readBounded(r io.Reader, limit int64) ([]byte, error) {
	text, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(text)) > limit {
		return nil, fmt.Errorf("%w of %d MiB", errTooLarge, limit>>20)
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
