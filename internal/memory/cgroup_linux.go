package memory

import (
	"io/fs"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"
)

// A hierarchy names the memory controller's files in one version of cgroups.
type hierarchy struct {
	filesystem, controller string
	limit, usage           string
	cache                  [2]string // keys of memory.stat: page cache that the kernel can drop
}

var hierarchies = []hierarchy{
	{"cgroup", "memory", "memory.limit_in_bytes", "memory.usage_in_bytes", [2]string{"total_inactive_file", "total_active_file"}},
	{"cgroup2", "", "memory.max", "memory.current", [2]string{"inactive_file", "active_file"}},
}

// cgroupLimits returns the limits of this process's control groups and of
// their ancestors: Slurm and Kubernetes set theirs above the process's own.
func cgroupLimits(root fs.FS) []limit {
	groups, mounts := readText(root, "proc/self/cgroup"), readText(root, "proc/self/mountinfo")
	var limits []limit
	for _, h := range hierarchies {
		mount, group, found := h.locate(groups, mounts)
		for ; found; group = path.Dir(group) {
			if l, ok := h.read(root, path.Join(mount, group)); ok {
				limits = append(limits, l)
			}
			found = group != "/"
		}
	}
	return limits
}

// locate returns where the hierarchy is mounted, and this process's group below that.
func (h hierarchy) locate(groups, mounts string) (mount, group string, found bool) {
	for line := range strings.Lines(groups) {
		parts := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(parts) == 3 && slices.Contains(strings.Split(parts[1], ","), h.controller) {
			group = parts[2]
		}
	}
	for line := range strings.Lines(mounts) {
		before, after, _ := strings.Cut(line, " - ")
		if group == "" || !strings.HasPrefix(after, h.filesystem+" ") {
			continue
		}
		place, kind := strings.Fields(before), strings.Fields(after)
		if len(place) < 5 || h.controller != "" && !slices.Contains(strings.Split(kind[len(kind)-1], ","), h.controller) {
			continue
		}
		// A container mounts its own group, place[3], as the top of the tree.
		return place[4], path.Join("/", strings.TrimPrefix(group, place[3])), true
	}
	return "", "", false
}

func (h hierarchy) read(root fs.FS, dir string) (limit, bool) {
	file := func(name string) string { return strings.TrimSpace(readText(root, path.Join(".", dir, name))) }
	size, err := strconv.ParseInt(file(h.limit), 10, 64)
	if err != nil || size >= math.MaxInt64/2 { // "max", or version 1's way to say it
		return limit{}, false
	}
	used, _ := strconv.ParseInt(file(h.usage), 10, 64)
	stat := file("memory.stat")
	for _, key := range h.cache {
		cache, _ := field(stat, key)
		used -= cache
	}
	return limit{"the container's or job's cgroup " + h.limit + " of " + Format(size), size - max(used, 0)}, true
}

// readText returns "" for a file that cannot be read: that limit is unknown.
func readText(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

// field finds the number on the line "key number ...".
func field(text, key string) (int64, bool) {
	for line := range strings.Lines(text) {
		if !strings.HasPrefix(line, key) {
			continue
		}
		if words := strings.Fields(line); len(words) >= 2 && words[0] == key {
			n, err := strconv.ParseInt(words[1], 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
