package store

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"dbsbench/internal/fault"
)

// markerName is an empty file, made before any other, so that a folder left by
// a kill at any moment is either empty or known to be ours.
const markerName = ".dbsbench"

// litter is what systems and tools leave in a folder that its user calls empty.
var litter = []string{".DS_Store", "Thumbs.db", "desktop.ini", "lost+found", ".gitkeep"}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func marked(dir string) bool {
	info, err := os.Lstat(filepath.Join(dir, markerName))
	return err == nil && info.Mode().IsRegular()
}

// HoldsResults reports whether dir is a results folder, damaged or not. A copy
// that lost the hidden marker is known by its manifest or its records.
func HoldsResults(dir string) bool {
	if marked(dir) && exists(filepath.Join(dir, manifestName)) {
		return true
	}
	references, _ := os.ReadDir(filepath.Join(dir, referencesFolder))
	if slices.ContainsFunc(references, func(entry os.DirEntry) bool {
		key, ok := strings.CutSuffix(entry.Name(), recordSuffix)
		return ok && validKey(key)
	}) {
		return true
	}
	m, _, _ := readManifest(dir)
	return m != nil
}

// checkOwner refuses a folder that holds files of the user's own, or results
// that a later release wrote.
func checkOwner(dir string) error {
	info, err := os.Stat(dir)
	if isAbsent(err) {
		return nil
	}
	if err == nil && !info.IsDir() {
		return fault.Inputf("%s is a file: --out takes a folder", dir)
	}
	// The listing comes first: a command that starts beside this one makes the
	// marker before anything that the listing could show.
	entries, err := os.ReadDir(dir)
	if err != nil {
		return fault.Inputf("cannot use the folder %s: %w", dir, cause(err))
	}
	if marked(dir) || HoldsResults(dir) {
		_, _, err := readManifest(dir)
		return err
	}
	for _, entry := range entries {
		if !slices.Contains(litter, entry.Name()) {
			return usersFolder(dir, entry.Name())
		}
	}
	return nil
}

func usersFolder(dir, example string) error {
	return fault.Inputf("%s holds files that dbsbench did not write, such as %s: give --out a new or empty folder", dir, example)
}

// Check reports whether Open would refuse dir for an experiment of this kind,
// locks aside, and writes nothing.
func Check(dir, kind string) error {
	if err := checkOwner(dir); err != nil {
		return err
	}
	// Ours is written after the manifest, so this one was put beside an export
	// or a report.
	if exists(filepath.Join(dir, configName)) && !HoldsResults(dir) {
		return usersFolder(dir, configName)
	}
	if m, _, _ := readManifest(dir); m != nil && m.Kind != kind {
		return fault.Inputf("%s holds the %s experiment %s: give --out another folder", dir, m.Kind, m.Name)
	}
	return nil
}

func mark(dir string) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return writeError(dir, err)
	}
	file, err := os.OpenFile(filepath.Join(dir, markerName), os.O_WRONLY|os.O_CREATE, 0o666)
	if err != nil {
		return writeError(dir, err)
	}
	return file.Close()
}
