package main

import (
	"errors"
	"io"
	"os"
	"path/filepath"

	"dbsbench/internal/fault"
	"dbsbench/internal/store"
)

// content writes something to a stream.
type content = func(io.Writer) error

// coefficientFile checks the path of --coef, so that no fit is lost to a typing
// error, and returns what will write it.
func (a *app) coefficientFile(path, dataPath string) (func(content) error, error) {
	switch {
	case path == "":
		return func(content) error { return nil }, nil
	case path == "-" || path == "/dev/stdout":
		return func(write content) error { return write(a.stdout) }, nil
	case sameFile(path, dataPath):
		return nil, fault.Inputf("--coef %s would overwrite the data", path)
	}
	// A rename would replace a pipe, a device or a link instead of writing to it.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() && !info.IsDir() {
		return func(write content) error {
			file, err := os.OpenFile(path, os.O_WRONLY, 0)
			if err != nil {
				return err
			}
			return errors.Join(write(file), file.Close())
		}, nil
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if err := store.CheckWritable(path); err != nil {
		return nil, fault.Inputf("--coef: %w", err)
	}
	return func(write content) error { return store.WriteStream(path, write) }, nil
}
