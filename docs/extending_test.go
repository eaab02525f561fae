// Package docs tests the code in the manual.
package docs

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r\n", "\n")
}

// TestExamplesConform follows extending.md in a build overlay, which leaves the
// source tree as it is.
func TestExamplesConform(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles the solvers again")
	}
	root, err := filepath.Abs("..")
	if err != nil {
		t.Fatal(err)
	}
	page, dir, replace := read(t, "extending.md"), t.TempDir(), map[string]string{}
	put := func(path, text string) {
		file := filepath.Join(dir, filepath.Base(path))
		replace[filepath.Join(root, path)] = file
		if err := os.WriteFile(file, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for _, block := range regexp.MustCompile("(?s)```go\n// (\\S+)\n(.*?)```").FindAllStringSubmatch(page, -1) {
		put(block[1], block[2])
	}
	opening := regexp.MustCompile(`(?m)^var \w+ = \[\]\w+\{$`)
	for _, line := range regexp.MustCompile("add `(\\S+)` to the table in `(\\S+)`").FindAllStringSubmatch(page, -1) {
		if table := read(t, filepath.Join(root, line[2])); !regexp.MustCompile(`\b` + line[1]).MatchString(table) {
			put(line[2], opening.ReplaceAllString(table, "$0\n"+line[1]))
		}
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replace})
	if err != nil {
		t.Fatal(err)
	}
	put("overlay.json", string(overlay))

	goTool := func(verb string, args ...string) string {
		command := exec.CommandContext(t.Context(), "go", append([]string{verb, "-overlay", filepath.Join(dir, "overlay.json")}, args...)...)
		command.Dir = root
		output, err := command.CombinedOutput()
		if err != nil {
			t.Fatalf("go %s: %v\n%s", verb, err, output)
		}
		return string(output)
	}
	goTool("test", "-vet=off", "./internal/penalty", "./internal/oracle", "./internal/solver")

	data := filepath.Join(dir, "data.svm")
	if err := os.WriteFile(data, []byte("1 1:1 2:0.5\n-1 1:-1\n1 2:2\n-1 1:0.2 2:0.1\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if output := goTool("run", "./cmd/dbsbench", "solve", data, "--method", "ista", "--penalty", "elastic"); !strings.Contains(output, "converged") {
		t.Errorf("solve printed %s", output)
	}
}
