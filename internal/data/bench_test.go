package data

import (
	"io"
	"os"
	"path/filepath"
	"testing"

	"dbsbench/internal/textio"
)

// realFile returns the path of a file in $DBSBENCH_TESTDATA, or skips the test.
func realFile(t testing.TB, name string) string {
	t.Helper()
	dir := os.Getenv("DBSBENCH_TESTDATA")
	if dir == "" {
		t.Skip("DBSBENCH_TESTDATA is not set")
	}
	return filepath.Join(dir, name)
}

// unpacked returns the path of an uncompressed copy of a file.
func unpacked(t testing.TB, path string) (string, int64) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	content, _ := textio.Decompress(file)
	text, err := io.ReadAll(content)
	if err != nil {
		t.Fatal(err)
	}
	path = filepath.Join(t.TempDir(), "plain")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path, int64(len(text))
}

func BenchmarkRead(b *testing.B) {
	run := func(name, path string, size int64) {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(size)
			for b.Loop() {
				if _, err := Read(b.Context(), path, ReadOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
	for _, name := range []string{"a9a", "real-sim-3k", "news20-10v10.bz2"} {
		path, size := unpacked(b, realFile(b, name))
		run("plain/"+name, path, size)
		if filepath.Ext(name) != "" {
			run("compressed/"+name, realFile(b, name), size)
		}
	}
}
