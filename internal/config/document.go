package config

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"dbsbench/internal/fault"
	"dbsbench/internal/textio"
)

// reader keeps the first fault that it meets and carries on with zero values,
// so that the code that reads a section is a plain list of its keys.
type reader struct {
	source string
	err    error
	values int // counted against MaxValues
}

// failf records a fault on a line, or in the whole file if line is 0.
func (r *reader) failf(line int, format string, args ...any) {
	if r.err != nil {
		return
	}
	where := r.source
	if line > 0 {
		where += ": line " + strconv.Itoa(line)
	}
	r.err = fault.Inputf("%s: %s", where, fmt.Sprintf(format, args...))
}

// document parses text into a tree within the limits and free of aliases.
func (r *reader) document(raw []byte) *yaml.Node {
	if len(raw) > MaxBytes {
		r.failf(0, "the file is larger than the limit for a config, %d MiB", MaxBytes>>20)
		return nil
	}
	text, err := textio.Decode(raw)
	if err != nil {
		r.failf(0, "%v", err)
		return nil
	}
	root := r.decode(text)
	switch {
	case r.err != nil:
	case root == nil:
		r.failf(0, "the config is empty; `dbsbench configs quick` prints one to start from")
	case root.Kind != yaml.MappingNode:
		r.failf(root.Line, "this is not a config, which is YAML with keys such as data, seeds and methods")
	default:
		r.expand(root, 1)
	}
	return root
}

// decode returns the one document of text that is not empty, if there is one.
func (r *reader) decode(text []byte) (root *yaml.Node) {
	// The YAML package refuses these too, but names no line.
	if at := unprintable.FindIndex(text); at != nil {
		r.failf(lineAt(text, at[0]), "the control character %q has no place in a config", text[at[0]:at[1]])
		return nil
	}
	decoder := yaml.NewDecoder(bytes.NewReader(text))
	for r.err == nil {
		var document yaml.Node
		err := decoder.Decode(&document)
		switch {
		case errors.Is(err, io.EOF):
			return root
		case err != nil:
			r.syntaxError(err, text)
		case len(document.Content) == 0 || isNull(document.Content[0]):
		case root != nil:
			r.failf(document.Line, "a second YAML document starts here, but a file holds one config")
		default:
			root = document.Content[0]
		}
	}
	return nil
}

func lineAt(text []byte, offset int) int { return 1 + bytes.Count(text[:offset], []byte("\n")) }

var (
	unprintable  = regexp.MustCompile(`[^\t\n\P{Cc}]`)
	syntaxPrefix = regexp.MustCompile(`^yaml: (?:line (\d+): )?`)
	// The YAML package counts lines from 0 in these messages, and from 1 in the others.
	fromParser = regexp.MustCompile(`^did not find expected ('[,-]'|key|node content|<document start>)`)
)

// slips are causes of a syntax error that the parser's own words do not show.
var slips = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile(`(?m)^ *\t[ \t]*[^\s#]`), "YAML is indented with spaces, not tabs"},
	{regexp.MustCompile(`(?m)^([^#\n]*[:-]| *)[^ \P{Zs}]`), "this line has a no-break or wide space: type an ordinary one"},
	{regexp.MustCompile("(?m)^```"), "remove the Markdown fence, ```"},
}

func (r *reader) syntaxError(err error, text []byte) {
	cause, line := err.Error(), 0
	if match := syntaxPrefix.FindStringSubmatch(cause); match != nil {
		cause = cause[len(match[0]):]
		line, _ = strconv.Atoi(match[1])
	}
	if fromParser.MatchString(cause) {
		line++
	}
	for _, slip := range slips {
		if at := slip.pattern.FindIndex(text); at != nil {
			r.failf(lineAt(text, at[0]), "%s", slip.advice)
		}
	}
	switch {
	case strings.Contains(cause, "exceeded max depth"):
		r.tooDeep(line)
	case strings.Contains(cause, "cannot start any token"):
		r.failf(max(line, 1), "not valid YAML: %s; put quotes round text that starts with %%, @ or `", cause)
	case line == 0:
		r.failf(0, "not valid YAML: %s", cause)
	default: // the parser names the line where the enclosing list or mapping began
		r.failf(line, "not valid YAML here or below: %s", cause)
	}
}

func (r *reader) tooDeep(line int) {
	r.failf(line, "lists and mappings nest deeper than the limit, %d levels", MaxDepth)
}

// expand replaces each alias by its anchor's node. It visits a shared node once
// for each use, so the limits hold for the expanded tree and end any cycle.
func (r *reader) expand(node *yaml.Node, depth int) {
	if depth > MaxDepth && len(node.Content) > 0 {
		r.tooDeep(node.Line)
	}
	for i, child := range node.Content {
		if r.values++; r.values > MaxValues {
			r.failf(child.Line, "with its aliases expanded, the config has more than the limit of %d values", MaxValues)
		}
		if r.err != nil {
			return
		}
		if child.Kind == yaml.AliasNode {
			node.Content[i] = child.Alias
		}
		r.expand(node.Content[i], depth+1)
	}
}

func isNull(node *yaml.Node) bool { return node.Kind == yaml.ScalarNode && node.Tag == "!!null" }
