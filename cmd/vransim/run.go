package main

import (
	"errors"

	"github.com/spf13/cobra"

	"example.org/vransim.git/results"
	"example.org/vransim.git/scenarios"
)

func newRunCommand() *cobra.Command {
	var (
		flags   scenarioFlags
		options scenarios.RunOptions
		dir     string
		quiet   bool
	)
	command := &cobra.Command{
		Use:   "run [SCENARIO]",
		Short: "Simulate a scenario and write its traces, summary and report",
		Long:  "Simulate every variant of a scenario: a TOML file or a built-in's name, paper if left out.",
		Example: `  vransim run
  vransim run town.toml -o runs/town --set layout.isd_m=200 --seed 7`,
		Args: optionalScenario,
		RunE: func(command *cobra.Command, args []string) error {
			scenario, err := flags.load(command, args)
			if err = errors.Join(checkWorkers(options.Workers), err); err != nil {
				return err
			}
			if scenario.HasSweep() {
				printWarnings(command.ErrOrStderr(), "this runs the scenario once, without its [sweep] table; vransim sweep runs every point")
			}
			tidy, err := defaultToNewFolder(&dir, scenario.Name())
			if err != nil {
				return err
			}
			defer tidy()
			bar := newProgress("simulating", quiet)
			options.Progress = bar.update
			summary, err := scenario.Run(command.Context(), dir, options)
			bar.close()
			if err != nil {
				return err
			}
			printWarnings(command.ErrOrStderr(), summary.Warnings...)
			return results.PrintSummary(command.OutOrStdout(), summary, dir)
		},
	}
	flags.register(command)
	command.Flags().StringVarP(&dir, "output", "o", "", "write to `DIR` (default: a new folder under runs/)")
	addWorkersFlag(command, &options.Workers)
	addQuietFlag(command, &quiet)
	command.Flags().BoolVar(&options.Force, "force", false, "replace a finished run in the folder")
	return command
}
