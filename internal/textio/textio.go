// Package textio turns a file as it was saved (compressed, with a byte-order
// mark, in UTF-16, with any line ends) into the UTF-8 text that it holds.
package textio

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"dbsbench/internal/fault"
)

// Decode returns text as UTF-8 with \n line ends and no byte-order mark. It
// refuses other encodings, since a legacy code page cannot be told from its bytes.
func Decode(text []byte) ([]byte, error) {
	if wide := wideEncoding(text); wide != nil {
		var err error
		if text, err = wide.NewDecoder().Bytes(text); err != nil {
			return nil, fault.Inputf("cannot decode the text: %w", err)
		}
	}
	text = bytes.TrimLeft(text, "\uFEFF")
	text = bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n"))
	text = bytes.ReplaceAll(text, []byte("\r"), []byte("\n"))
	number := 0
	for line := range bytes.Lines(text) {
		number++
		if bytes.IndexByte(line, 0) >= 0 {
			return nil, fault.Inputf("line %d holds a zero byte: this looks like a binary file, not text", number)
		}
		if !utf8.Valid(line) {
			return nil, fault.Inputf("line %d is not valid UTF-8: save the file as UTF-8", number)
		}
	}
	return text, nil
}

// NewReader transcodes UTF-16 and UTF-32 to UTF-8, and returns any other
// stream as it is. Line ends and the byte-order mark are left to the caller.
func NewReader(r *bufio.Reader) io.Reader {
	if wide := wideEncoding(peek(r, 4)); wide != nil {
		return wide.NewDecoder().Reader(r)
	}
	return r
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, and UTF-16
// without one by the zero bytes of two leading ASCII characters.
func wideEncoding(head []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	ascii := func(low, high int) bool {
		return len(head) >= 4 && head[high] == 0 && head[low] >= '\t' && head[low] < utf8.RuneSelf
	}
	switch {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xFF\xFE"), ascii(0, 1) && ascii(2, 3):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xFE\xFF"), ascii(1, 0) && ascii(3, 2):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// peek returns up to n leading bytes. bufio hands an error over only once, so
// the readers under it must repeat theirs, as those of Decompress do.
func peek(r *bufio.Reader, n int) []byte {
	head, _ := r.Peek(n)
	return head
}
