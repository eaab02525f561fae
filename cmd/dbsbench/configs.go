package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"dbsbench/internal/config"
)

func (a *app) configsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "configs [NAME]",
		Short: "List the built-in configs, or print one",
		Example: `  dbsbench configs
  dbsbench configs quick > mine.yaml`,
		Args:              arguments(0, 1),
		ValidArgsFunction: completeConfigs(""),
		RunE: a.action(func(_ context.Context, args []string) error {
			if len(args) == 0 {
				return a.print(listConfigs())
			}
			builtin, err := config.LookupBuiltin(args[0])
			if err != nil {
				return err
			}
			return a.print(string(builtin.Text))
		}),
	}
}

func listConfigs() string {
	builtins, width := config.Builtins(), 0
	for _, builtin := range builtins {
		width = max(width, len(builtin.Name))
	}
	var text strings.Builder
	for _, builtin := range builtins {
		fmt.Fprintf(&text, "%-*s  %s\n", width, builtin.Name, builtin.Description)
	}
	return text.String()
}

// completeConfigs offers the built-in configs of a kind, and files if none fits.
// The empty kind offers all of them and no files.
func completeConfigs(kind string) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) ([]cobra.Completion, cobra.ShellCompDirective) {
		if len(args) > 0 {
			return nil, cobra.ShellCompDirectiveNoFileComp
		}
		var names []cobra.Completion
		for _, builtin := range config.Builtins() {
			c, err := config.Load(builtin.Name)
			if err == nil && (kind == "" || c.Kind == kind) && strings.HasPrefix(builtin.Name, typed) {
				names = append(names, cobra.CompletionWithDesc(builtin.Name, builtin.Description))
			}
		}
		if kind == "" {
			return names, cobra.ShellCompDirectiveNoFileComp
		}
		return names, cobra.ShellCompDirectiveDefault
	}
}
