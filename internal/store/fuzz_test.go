package store

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"reflect"
	"testing"
)

// FuzzResults feeds the readers raw bytes, and the same bytes under a valid
// checksum, which random edits would never find. What passes must be safe to
// index, and must survive being written again.
func FuzzResults(f *testing.F) {
	m := sampleManifest("a")
	planned := m.Units[0].Runs[0]
	for _, seed := range []any{m, sampleRun(planned.Key)} {
		text, err := json.Marshal(seed)
		must(f, err)
		f.Add(text)
	}
	packed, err := encodeRecord(sampleRun(planned.Key))
	must(f, err)
	f.Add(packed)

	zip, err := gzip.NewWriterLevel(nil, gzip.NoCompression)
	must(f, err)
	f.Fuzz(func(t *testing.T, input []byte) {
		checkManifest(t, input)
		var fields map[string]json.RawMessage
		if json.Unmarshal(input, &fields) == nil && fields != nil {
			fields["checksum"] = json.RawMessage(`"` + checksum(fields) + `"`)
			signed, err := json.Marshal(fields)
			must(t, err)
			checkManifest(t, signed)
		}
		checkRun(t, m, planned, input)
		var wrapped bytes.Buffer
		zip.Reset(&wrapped)
		_, err := zip.Write(input)
		must(t, err)
		must(t, zip.Close())
		checkRun(t, m, planned, wrapped.Bytes())
	})
}

func checkManifest(t *testing.T, text []byte) {
	m, err := decodeManifest(text)
	if err != nil {
		return
	}
	for _, unit := range m.Units {
		for _, planned := range unit.Runs {
			if m.Methods[planned.Method].Cap < 1 || !validKey(planned.Key) {
				t.Fatalf("accepted %+v", planned)
			}
		}
	}
	written, err := encodeManifest(m)
	must(t, err)
	again, err := decodeManifest(written)
	must(t, err)
	if again.identity() != m.identity() {
		t.Fatal("the manifest changed in being written")
	}
}

func checkRun(t *testing.T, m *Manifest, planned Planned, packed []byte) {
	run, again := new(Run), new(Run)
	if decodeRecord(bytes.NewReader(packed), recordBase, run) != nil || run.validate(m, planned) != nil {
		return
	}
	trace := run.Trace
	for _, column := range []Counter{trace.Micros, trace.Gradients, trace.Functions, trace.Prox} {
		for k := range trace.Value {
			if column[k] < 0 || column[k] < column[max(0, k-1)] {
				t.Fatalf("accepted the counter %v", column)
			}
		}
	}
	text, err := json.Marshal(run)
	must(t, err)
	must(t, json.Unmarshal(text, again))
	if !reflect.DeepEqual(run, again) {
		t.Fatal("the run changed in being written")
	}
}
