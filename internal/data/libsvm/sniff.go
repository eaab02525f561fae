package libsvm

import (
	"bytes"
	"unicode"
	"unicode/utf8"

	"dbsbench/internal/textio"
)

const (
	unpack  = ": unpack it first"
	convert = ", not LIBSVM text (label index:value ...)"
)

var signatures = []struct {
	at          int
	magic, kind string
}{
	{0, "PK\x03\x04", "a zip archive or a spreadsheet" + unpack},
	{0, "7z\xbc\xaf", "a 7z archive" + unpack},
	{0, "Rar!\x1a", "a RAR archive" + unpack},
	{0, "\x04\x22\x4d\x18", "an LZ4 archive" + unpack},
	{257, "ustar\x00", "a tar archive" + unpack},
	{257, "ustar  \x00", "a tar archive" + unpack},
	{0, "\x93NUMPY", "a NumPy array" + convert},
	{0, "\x89HDF", "an HDF5 file" + convert},
	{0, "MATLAB ", "a MATLAB file" + convert},
	{0, "PAR1", "a Parquet file" + convert},
	{0, "%PDF", "a PDF document" + convert},
	{0, "\xd0\xcf\x11\xe0", "an Excel or Word file" + convert},
	{0, "%%MatrixMarket", "a Matrix Market file" + convert},
	{0, "version https://git-lfs", "a Git LFS pointer: run git lfs pull to get the data"},
	{0, "\x00\x00\x00\x00", "a binary file" + convert},
}

// signature names the kind of file that starts with head, if it is a known one
// other than LIBSVM.
func signature(head []byte) string {
	if format := textio.Compression(head); format != "" {
		return "a " + format + " archive inside another" + unpack
	}
	for _, s := range signatures {
		if len(head) > s.at && bytes.HasPrefix(head[s.at:], []byte(s.magic)) {
			return s.kind
		}
	}
	return ""
}

// resemblance guesses where a line that failed to parse comes from. It returns
// "" for a LIBSVM row with a mistake in it.
func resemblance(line []byte) string {
	line = line[:min(len(line), 1024)]
	fields := bytes.FieldsFunc(line, isSpace)
	pairs, numbers := 0, 0
	for _, field := range fields {
		if isPair(field) {
			pairs++
		} else if _, err := parseNumber(field); err == nil {
			numbers++
		}
	}
	first, _ := utf8.DecodeRune(line)
	switch {
	case bytes.ContainsFunc(line, func(r rune) bool { return r < ' ' && !isSpace(r) }):
		return "binary data" + convert
	case first == '<':
		return "an HTML or XML page, perhaps an error page saved in place of the data"
	case first == '{' || first == '[':
		return "JSON" + convert
	case first == '@' || first == '%':
		return "an ARFF file" + convert
	case pairs > 0:
		return ""
	case bytes.ContainsAny(fields[0], ",;") || bytes.Count(line, []byte{','}) > 1:
		return "a CSV file" + convert
	case numbers == len(fields) && numbers > 1:
		return "a table of numbers" + convert
	case unicode.IsLetter(first) || first == '"':
		return "a title or header line: remove it, or start it with #"
	}
	return ""
}

// isPair reports whether a field starts like index:value.
func isPair(field []byte) bool {
	rest := bytes.TrimLeft(field, "-0123456789")
	return len(rest) < len(field) && bytes.HasPrefix(rest, []byte{':'})
}
