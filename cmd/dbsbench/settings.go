package main

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"dbsbench/internal/fault"
	"dbsbench/internal/param"
	"dbsbench/internal/penalty"
	"dbsbench/internal/solver"
)

// penaltyFlags is --penalty and a flag for each setting of any penalty, made
// from the table of penalties, so that a new one needs no code here.
type penaltyFlags struct {
	cmd   *cobra.Command
	name  string
	names []string
	help  map[string][]string // for each flag, what it means to each penalty
}

func penaltyFlag(key string) string {
	if key == "size" {
		return "group-size"
	}
	return strings.ReplaceAll(key, "_", "-")
}

func newPenaltyFlags(cmd *cobra.Command) *penaltyFlags {
	p := &penaltyFlags{cmd: cmd, help: map[string][]string{}}
	var completions []cobra.Completion
	for _, kind := range penalty.Kinds() {
		p.names = append(p.names, kind.Name)
		completions = append(completions, cobra.CompletionWithDesc(kind.Name, kind.Help))
		for _, spec := range kind.Params {
			line := kind.Name + ": " + spec.Help
			if spec.Default != nil {
				line += fmt.Sprintf(" (default %v)", spec.Default)
			}
			p.help[penaltyFlag(spec.Key)] = append(p.help[penaltyFlag(spec.Key)], line)
		}
	}
	for flag, lines := range p.help {
		cmd.Flags().Var(new(text), flag, strings.Join(lines, "\n"))
	}
	cmd.Flags().StringVar(&p.name, "penalty", "slope", "the penalty's `NAME`: "+strings.Join(p.names, ", "))
	completeFlag(cmd, "penalty", cobra.FixedCompletions(completions, cobra.ShellCompDirectiveNoFileComp))
	return p
}

// text is a flag that is parsed once it is known which penalty it belongs to.
type text string

func (t *text) Set(value string) error { *t = text(value); return nil }
func (t *text) String() string         { return string(*t) }
func (t *text) Type() string           { return "X" }

func (p *penaltyFlags) resolve() (string, param.Values, error) {
	kind, ok := penalty.Lookup(p.name)
	if !ok {
		return "", nil, fault.Inputf("there is no penalty %q: the penalties are %s", p.name, strings.Join(p.names, ", "))
	}
	var taken []string
	for _, spec := range kind.Params {
		taken = append(taken, penaltyFlag(spec.Key))
	}
	for _, flag := range slices.Sorted(maps.Keys(p.help)) {
		if p.cmd.Flags().Changed(flag) && !slices.Contains(taken, flag) {
			return "", nil, fault.Inputf("--%s does not apply to --penalty %s, which takes --%s", flag, kind.Name, strings.Join(taken, ", --"))
		}
	}
	values := param.Values{}
	for _, spec := range kind.Params {
		flag, value := p.cmd.Flags().Lookup(penaltyFlag(spec.Key)), spec.Default
		if flag.Changed {
			var err error
			if value, err = spec.Parse(flag.Value.String()); err != nil {
				return "", nil, fault.Inputf("--%s accepts %s, not %q", flag.Name, spec.Accepts(), flag.Value)
			}
		} else if value == nil {
			return "", nil, fault.Inputf("--penalty %s needs --%s, %s", kind.Name, flag.Name, spec.Accepts())
		}
		values[spec.Key] = value
	}
	return kind.Name, values, nil
}

// methodFlags is --method and --set.
type methodFlags struct {
	name  string
	names []string
	pairs []string
}

func newMethodFlags(cmd *cobra.Command) *methodFlags {
	m := &methodFlags{}
	var completions []cobra.Completion
	for _, method := range solver.Methods() {
		m.names = append(m.names, method.Name)
		completions = append(completions, cobra.CompletionWithDesc(method.Name, method.Help))
	}
	var help strings.Builder
	for line := range slices.Chunk(m.names, 4) {
		help.WriteString("\n" + strings.Join(line, ", ") + ",")
	}
	cmd.Flags().StringVar(&m.name, "method", "dbs-auto", "the method's `NAME`:"+strings.TrimSuffix(help.String(), ","))
	cmd.Flags().StringArrayVar(&m.pairs, "set", nil, "a setting of the method as `KEY=VALUE`; may be repeated")
	completeFlag(cmd, "method", cobra.FixedCompletions(completions, cobra.ShellCompDirectiveNoFileComp))
	completeFlag(cmd, "set", m.completeKeys)
	return m
}

func (m *methodFlags) completeKeys(*cobra.Command, []string, string) ([]cobra.Completion, cobra.ShellCompDirective) {
	method, _ := solver.Lookup(m.name)
	var keys []cobra.Completion
	for _, spec := range method.Params {
		keys = append(keys, cobra.CompletionWithDesc(spec.Key+"=", spec.Help))
	}
	return keys, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// resolve returns only the settings that the user gave, as a fit chooses the
// others to suit its tolerance.
func (m *methodFlags) resolve() (solver.Method, param.Values, error) {
	method, ok := solver.Lookup(m.name)
	if !ok {
		return method, nil, fault.Inputf("there is no method %q: the methods are %s", m.name, strings.Join(m.names, ", "))
	}
	var keys []string
	for _, spec := range method.Params {
		keys = append(keys, spec.Key)
	}
	values := param.Values{}
	for _, pair := range m.pairs {
		key, value, ok := strings.Cut(pair, "=")
		i := slices.Index(keys, key)
		switch {
		case !ok:
			return method, nil, fault.Inputf("--set takes KEY=VALUE, not %q", pair)
		case i < 0:
			return method, nil, fault.Inputf("%s has no setting %q: it has %s", method.Name, key, cmp.Or(strings.Join(keys, ", "), "none"))
		}
		var err error
		if values[key], err = method.Params[i].Parse(value); err != nil {
			return method, nil, fault.Inputf("--set: %w", err)
		}
	}
	return method, values, nil
}
