package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"dbsbench/internal/data"
	"dbsbench/internal/textio"
)

const (
	a9a     = "a9a"
	realSim = "real-sim-3k"
	news    = "news20-10v10.bz2"
)

// plainFile writes so many copies of a data file's rows to the temporary folder,
// uncompressed and without a byte-order mark, which the peers cannot read.
func (b *bench) plainFile(name string, copies int) (string, error) {
	folder := os.Getenv("DBSBENCH_TESTDATA")
	packed, err := os.ReadFile(filepath.Join(folder, name))
	if folder == "" || os.IsNotExist(err) {
		return "", missing("no " + name + " in $DBSBENCH_TESTDATA")
	} else if err != nil {
		return "", err
	}
	content, _ := textio.Decompress(bytes.NewReader(packed))
	text, err := io.ReadAll(content)
	if err != nil {
		return "", err
	}
	if text, err = textio.Decode(text); err != nil {
		return "", err
	}
	text = append(bytes.TrimRight(text, "\n"), '\n')
	path := filepath.Join(b.scratch, fmt.Sprint(stem(name), "-", copies))
	return path, os.WriteFile(path, bytes.Repeat(text, copies), 0o600)
}

func stem(name string) string { return strings.TrimSuffix(name, ".bz2") }

// load returns the path of a plain copy of a data file, and its content.
func (b *bench) load(name string, copies int) (string, data.Set, error) {
	path, err := b.plainFile(name, copies)
	if err != nil {
		return "", data.Set{}, err
	}
	file, err := data.Read(b.ctx, path, data.ReadOptions{})
	if err != nil {
		return "", data.Set{}, err
	}
	set, err := file.Binary()
	return path, set, err
}

// binary builds dbsbench once, statically as `make dist` does.
func (b *bench) binary() (string, error) {
	path := filepath.Join(b.scratch, "dbsbench")
	if _, err := os.Stat(path); err == nil {
		return path, nil
	}
	if err := os.Setenv("CGO_ENABLED", "0"); err != nil {
		return "", err
	}
	_, err := b.execute("go", "build", "-o", path, "./cmd/dbsbench")
	return path, err
}

// execute runs a command and returns its standard output.
func (b *bench) execute(args ...string) (string, error) {
	var stderr strings.Builder
	cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
	cmd.Stderr = &stderr
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w: %s", filepath.Base(args[0]), err, stderr.String())
	}
	return string(text), nil
}
