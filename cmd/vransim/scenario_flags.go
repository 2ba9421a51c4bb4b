package main

import (
	"strconv"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

// scenarioFlags are the flags of every command that takes a scenario.
type scenarioFlags struct {
	set  []string
	seed string
}

func (f *scenarioFlags) register(command *cobra.Command) {
	command.Flags().StringArrayVar(&f.set, "set", nil, "change a key, as `KEY=VALUE`; may be repeated")
	command.Flags().StringVar(&f.seed, "seed", "", "replace run.seed with `N`")
	command.ValidArgsFunction = func(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
		return scenarios.Builtins(), cobra.ShellCompDirectiveDefault
	}
}

// load reads the scenario that the first argument names, or "paper".
func (f *scenarioFlags) load(command *cobra.Command, args []string) (*scenarios.Scenario, error) {
	options := scenarios.LoadOptions{Set: f.set}
	if command.Flags().Changed("seed") {
		seed, err := strconv.ParseUint(f.seed, 10, 64)
		if err != nil {
			return nil, usageErrorf("--seed %q: want a whole number, 0 or more", f.seed)
		}
		options.Seed = &seed
	}
	return scenarios.Load(append(args, "")[0], options)
}
