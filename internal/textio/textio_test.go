package textio

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"testing"

	"dbsbench/internal/fault"
)

func TestEncodings(t *testing.T) {
	const want = "a: é\n"
	for name, text := range map[string]string{
		"UTF-8":              want,
		"UTF-8 with a mark":  "\uFEFF" + want,
		"UTF-16 LE":          "\xff\xfea\x00:\x00 \x00\xe9\x00\n\x00",
		"UTF-16 BE":          "\xfe\xff\x00a\x00:\x00 \x00\xe9\x00\n",
		"UTF-16 LE, no mark": "a\x00:\x00 \x00\xe9\x00\n\x00",
		"UTF-16 BE, no mark": "\x00a\x00:\x00 \x00\xe9\x00\n",
		"UTF-32 LE":          "\xff\xfe\x00\x00a\x00\x00\x00:\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n\x00\x00\x00",
		"UTF-32 BE":          "\x00\x00\xfe\xff\x00\x00\x00a\x00\x00\x00:\x00\x00\x00 \x00\x00\x00\xe9\x00\x00\x00\n",
	} {
		if got, err := Decode([]byte(text)); err != nil || string(got) != want {
			t.Errorf("%s: Decode gave %q, %v", name, got, err)
		}
		got, err := io.ReadAll(NewReader(bufio.NewReader(strings.NewReader(text))))
		if err != nil || strings.TrimPrefix(string(got), "\uFEFF") != want {
			t.Errorf("%s: NewReader gave %q, %v", name, got, err)
		}
	}
}

func TestLineEnds(t *testing.T) {
	text := []byte("a\r\nb\rc\n\r\nd")
	original := bytes.Clone(text)
	if got, err := Decode(text); err != nil || string(got) != "a\nb\nc\n\nd" || !bytes.Equal(text, original) {
		t.Errorf("got %q, %v, and left %q", got, err, text)
	}
}

func TestDecodeRefusesWhatIsNotText(t *testing.T) {
	for text, want := range map[string]string{
		"a\r\ncaf\xe9\n": "line 2 is not valid UTF-8",
		"\x7fELF\x00":    "line 1 holds a zero byte",
	} {
		if _, err := Decode([]byte(text)); !fault.IsInput(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}
