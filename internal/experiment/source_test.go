package experiment

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"dbsbench/internal/data"
)

func fromFile(t *testing.T, keys string) string {
	return edit(t, base, "kind: ar1, rows: 120, features: 12, rho: 0.9, support: 4", "kind: libsvm, "+keys)
}

// exported returns the path of the first instance of base, 96 rows by 12.
func exported(t *testing.T) string {
	dir := t.TempDir()
	must(t, plan(t, base, PlanOptions{}).Export(t.Context(), dir, io.Discard))
	return filepath.Join(dir, "rho0.9-seed1.svm")
}

func TestAnExportIsTheTrainingSet(t *testing.T) {
	file, err := data.Read(t.Context(), exported(t), data.ReadOptions{})
	must(t, err)
	p := plan(t, base, PlanOptions{})
	instance, err := p.build(t.Context(), p.Manifest.Units[0], false)
	must(t, err)
	want := instance.Train.X.(interface{ Row(int) []float64 })
	for i, label := range instance.Train.Labels {
		index, value := file.X.Row(i)
		for k, j := range index {
			if len(index) != 12 || value[k] != want.Row(i)[j] || file.Labels[i] != label {
				t.Fatalf("row %d is %v, want %v", i, value, want.Row(i))
			}
		}
	}
}

func TestAFileIsKnownByItsContent(t *testing.T) {
	content, err := os.ReadFile(exported(t))
	must(t, err)
	options := Options{Out: t.TempDir()}
	for _, c := range []struct {
		name, content, keys string
		runs                int
	}{
		{"a.svm", string(content), "", 10},
		{"b.svm", "# the same\r\n" + strings.ReplaceAll(string(content), "\n", "\r\n"), "", 0},
		{"b.svm", string(content), ", index_base: 1", 0},
		{"b.svm", string(content), ", top_features: 5", 10},
		{"a.svm", string(content) + "1 1:1\n", "", 10},
	} {
		path := filepath.Join(t.TempDir(), c.name)
		must(t, os.WriteFile(path, []byte(c.content), 0o666))
		o := attempt(t.Context(), t, plan(t, fromFile(t, "dataset: real-sim"+c.keys), PlanOptions{DataFile: path}), options)
		if o.err != nil || o.runs != c.runs {
			t.Errorf("%s%s: %d runs, want %d; error %v", c.name, c.keys, o.runs, c.runs, o.err)
		}
	}
}

func TestASmallFileKeepsItsTrueNameAndShape(t *testing.T) {
	path := filepath.Join(t.TempDir(), "subset.bz2") // compression is told by content
	must(t, os.Rename(exported(t), path))
	const recipe = ", train_fraction: 0.5, train_rows: 30000, top_features: 5, copies: 3"
	for _, p := range []*Plan{
		plan(t, fromFile(t, "dataset: real-sim"+recipe), PlanOptions{DataFile: path}),
		plan(t, fromFile(t, "path: '"+path+"'"+recipe), PlanOptions{}),
	} {
		m := p.Manifest
		if m.Units[0].Instance != "subset (48x20)" || len(m.Warnings) != 1 || !strings.Contains(m.Warnings[0], "48 training rows") {
			t.Errorf("instance %q, warnings %q", m.Units[0].Instance, m.Warnings)
		}
		if !strings.Contains(m.Config, "path: subset.bz2\n") || strings.Contains(m.Config, "real-sim") {
			t.Errorf("the resolved config is\n%s", m.Config)
		}
	}
}
