//go:build !darwin && !windows

package experiment

import (
	"os"
	"strings"
)

func cpuName() string {
	text, _ := os.ReadFile("/proc/cpuinfo") // empty on failure
	first, _, _ := strings.Cut(string(text), "\n\n")
	fields := map[string]string{}
	for line := range strings.Lines(first) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	// Arm processors give their maker and model as numbers only.
	if fields["model name"] == "" && fields["CPU part"] != "" {
		return "Arm implementer " + fields["CPU implementer"] + " part " + fields["CPU part"]
	}
	return fields["model name"]
}
