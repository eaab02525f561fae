//go:build !linux

package matrix

const hasHugePages = false

func adviseHugePages([]byte) {}
