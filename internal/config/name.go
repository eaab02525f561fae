package config

import (
	"path/filepath"
	"regexp"
	"strings"
)

const longestName = 100 // bytes

var (
	// unsafeInName matches what some system refuses in a folder's name, or reads
	// as a path, a hidden file or a flag.
	unsafeInName = regexp.MustCompile(`[/\\:*?"<>|\p{Cc}\p{Zl}\p{Zp}\x{FFFD}]|^[-.\p{Z}]+|[.\p{Z}]+$`)
	deviceName   = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com\d|lpt\d)(\.|$)`)
)

func safeName(name string) bool {
	return name != "" && len(name) <= longestName && !unsafeInName.MatchString(name) && !deviceName.MatchString(name)
}

// readName returns the name of the experiment, which is also that of its
// results folder.
func readName(top *section) string {
	if !top.has("name") {
		return nameOfFile(top.source)
	}
	name := top.text("name")
	if !safeName(name) {
		top.failf(top.lineOf("name"), `name accepts a folder's name that any system allows, not %s: `+
			`at most %d bytes, none of / \ : * ? " < > |, no leading dot or dash, no final dot, and no device such as con`,
			quote(name), longestName)
	}
	return name
}

func nameOfFile(path string) string {
	base := filepath.Base(path)
	name := unsafeInName.ReplaceAllString(strings.TrimSuffix(base, filepath.Ext(base)), "_")
	if !safeName(name) {
		return "experiment"
	}
	return name
}
