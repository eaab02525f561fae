package experiment

import (
	"fmt"
	"strconv"
	"strings"

	"dbsbench/internal/fault"
	"dbsbench/internal/store"
)

// Shard is part Index of Count, counted from 1. Units are dealt to the parts in
// turn. The zero Shard is the whole experiment.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	left, right, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(strings.TrimSpace(left))
	count, countErr := strconv.Atoi(strings.TrimSpace(right))
	switch {
	case indexErr != nil || countErr != nil || count < 1:
		return Shard{}, fault.Inputf("--shard takes I/N, such as 2/3, not %q", text)
	case index < 1 || index > count:
		return Shard{}, fault.Inputf("--shard %s: shards are counted from 1, so give 1/%d to %d/%d", text, count, count, count)
	}
	return Shard{index, count}, nil
}

func (s Shard) units(m *store.Manifest) []store.Unit {
	var units []store.Unit
	for i, unit := range m.Units {
		if s.Count == 0 || i%s.Count == s.Index-1 {
			units = append(units, unit)
		}
	}
	return units
}

// name is empty for the whole experiment.
func (s Shard) name() string {
	if s.Count == 0 {
		return ""
	}
	return fmt.Sprintf("shard-%d-of-%d", s.Index, s.Count)
}
