package store

import (
	"fmt"
	"math"
	"path"
	"path/filepath"
	"slices"
)

const (
	runsFolder       = "runs"
	referencesFolder = "references"
	recordSuffix     = ".json.gz"

	// A record may unpack to recordBase bytes, plus pointBytes for each
	// iteration of its cap.
	recordBase = 4 << 20
	pointBytes = 64
)

func newExperiment(m *Manifest) *Experiment {
	return &Experiment{Manifest: *m, References: map[string]*Reference{}, Runs: map[string]*Run{}}
}

// ReadUnit returns the records that dir holds for one unit of m, whatever the
// folder's own manifest says. A folder that does not exist holds none.
func ReadUnit(dir string, m *Manifest, unit Unit) *Experiment {
	e := newExperiment(m)
	e.addUnit(dir, unit)
	return e
}

// addUnit reads a unit's records. Of two with one key it keeps the one that
// went further, as the other may have been pruned under another grid.
func (e *Experiment) addUnit(dir string, unit Unit) {
	m := &e.Manifest
	reference := new(Reference)
	if e.read(dir, referencesFolder, unit.Reference, recordBase, reference, func() error { return reference.validate(m, unit.Reference) }) &&
		e.References[unit.Reference] == nil {
		e.References[unit.Reference] = reference
	}
	for _, planned := range unit.Runs {
		run := new(Run)
		limit := recordBase + pointBytes*int64(min(m.Methods[planned.Method].Cap, math.MaxInt32))
		if !e.read(dir, runsFolder, planned.Key, limit, run, func() error { return run.validate(m, planned) }) {
			continue
		}
		if old := e.Runs[planned.Key]; old == nil || len(run.Trace.Value) > len(old.Trace.Value) {
			e.Runs[planned.Key] = run
		}
	}
}

// read fills record and reports whether it is sound. It notes damage by the
// path within the folder, so that a report reads the same wherever it is made.
func (e *Experiment) read(dir, folder, key string, limit int64, record any, validate func() error) bool {
	name := path.Join(folder, key+recordSuffix)
	file, err := openRegular(filepath.Join(dir, name))
	if err == nil {
		err = decodeRecord(file, limit, record)
		_ = file.Close()
	}
	if err == nil {
		err = validate()
	}
	if err != nil && !isAbsent(err) {
		if line := fmt.Sprintf("%s is damaged: %v", name, err); !slices.Contains(e.Damage, line) {
			e.Damage = append(e.Damage, line)
		}
	}
	return err == nil
}
