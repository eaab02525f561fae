//go:build !linux

package main

// applyLimit does nothing: only Linux enforces the limits that the tests set.
func applyLimit(string) {}
