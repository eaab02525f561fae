// Package configs embeds the built-in experiments.
package configs

import "embed"

// Files holds NAME.yaml for each built-in experiment. The first line of a file
// is a comment that describes it.
//
//go:embed *.yaml
var Files embed.FS
