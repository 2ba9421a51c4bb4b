package main

import (
	"fmt"

	"github.com/spf13/cobra"
)

// noArguments accepts only flags.
func noArguments(command *cobra.Command, args []string) error {
	if len(args) > 0 {
		return surplusArguments(command, args, "only flags")
	}
	return nil
}

// optionalScenario accepts one scenario, or none.
func optionalScenario(command *cobra.Command, args []string) error {
	if len(args) > 1 {
		return surplusArguments(command, args, "one scenario")
	}
	return nil
}

// oneArgument accepts exactly one, which its messages call what.
func oneArgument(what string) cobra.PositionalArgs {
	return func(command *cobra.Command, args []string) error {
		switch {
		case len(args) == 0:
			return fmt.Errorf("name %s", what)
		case len(args) > 1:
			return surplusArguments(command, args, "only "+what)
		}
		return nil
	}
}

func surplusArguments(command *cobra.Command, args []string, want string) error {
	if output := command.Flags().Lookup("output"); output != nil && !output.Changed {
		want += "; where to write follows -o"
	}
	return fmt.Errorf("found %q; want %s", args, want)
}
