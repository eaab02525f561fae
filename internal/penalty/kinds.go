package penalty

import (
	"math"
	"slices"
	"strings"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
)

// kinds is the table of penalties. A line here makes a penalty known to
// configs, the command line and the conformance tests.
var kinds = []Kind{
	slopeKind,
	groupKind,
	l1Kind,
	sparseGroupKind,
	fusedKind,
}

// Kind describes a family of penalties.
type Kind struct {
	Name, Help string
	Params     []param.Spec
	// New builds the penalty from settings that param.Resolve has passed.
	New func(dim int, v param.Values) (Penalty, error)
}

// Kinds lists the families of penalties.
func Kinds() []Kind { return slices.Clone(kinds) }

// Lookup finds a family by its name, in any letter case.
func Lookup(name string) (Kind, bool) {
	for _, kind := range kinds {
		if strings.EqualFold(kind.Name, name) {
			return kind, true
		}
	}
	return Kind{}, false
}

// New builds a penalty on dim coordinates. Settings that v lacks take their
// defaults.
func New(name string, dim int, v param.Values) (Penalty, error) {
	kind, ok := Lookup(name)
	if !ok {
		var names []string
		for _, kind := range kinds {
			names = append(names, kind.Name)
		}
		return nil, fault.Inputf("there is no penalty %q: the penalties are %s", name, strings.Join(names, ", "))
	}
	if dim < 0 || dim > math.MaxInt32 {
		return nil, fault.Inputf("a penalty takes up to %d features, not %d", math.MaxInt32, dim)
	}
	settings, err := param.Resolve(kind.Params, v)
	if err != nil {
		return nil, fault.Inputf("penalty %s: %w", kind.Name, err)
	}
	return kind.New(dim, settings)
}

// strength declares a factor of a penalty.
func strength(key, help string, value float64) param.Spec {
	return param.Spec{Key: key, Help: help, Default: value, Range: param.AtLeast(0)}
}

// normUnlessZero hides the dual norm of a penalty whose factor is 0, which is
// no norm.
func normUnlessZero(h Separable, factor float64) Separable {
	if factor == 0 {
		return struct{ Separable }{h}
	}
	return h
}
