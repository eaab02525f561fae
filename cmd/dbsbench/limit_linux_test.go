package main

import (
	"runtime/debug"
	"slices"
	"syscall"
)

// applyLimit sets the resource limit that a test asks of its child.
func applyLimit(limit string) {
	set := func(resource int, value uint64) {
		if err := syscall.Setrlimit(resource, &syscall.Rlimit{Cur: value, Max: value}); err != nil {
			panic(err)
		}
	}
	info, _ := debug.ReadBuildInfo()
	switch limit {
	case "disk":
		set(syscall.RLIMIT_FSIZE, 6000)
	case "memory and time":
		// The race detector maps far more than the program uses.
		if !slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}) {
			set(syscall.RLIMIT_DATA, 400<<20)
			set(syscall.RLIMIT_CPU, 5)
		}
	}
}
