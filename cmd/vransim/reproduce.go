package main

import (
	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

func newReproduceCommand() *cobra.Command {
	var (
		options scenarios.ReproduceOptions
		dir     string
		quiet   bool
	)
	command := &cobra.Command{
		Use:   "reproduce",
		Short: "Redo the paper's results, and say which of its claims hold",
		Long: `Redo every result of Park, Chae and Heath through the simulator's own model. It writes
study.html, each figure as SVG with its data as Arrow, and ledger.json, which sets each of
the paper's claims beside our figure. A claim that differs is a finding, not a failure.`,
		Example: `  vransim reproduce --quick
  vransim reproduce -o study --plans output_plans.xml.gz`,
		Args: noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			if options.Plans == "" && options.Network+options.Facilities != "" {
				return usageErrorf("--network and --facilities belong to a population; name it with --plans")
			}
			if err := checkWorkers(options.Workers); err != nil {
				return err
			}
			tidy, err := defaultToNewFolder(&dir, "study")
			if err != nil {
				return err
			}
			defer tidy()
			bar := newProgress("reproducing", quiet)
			options.Progress = bar.update
			ledger, err := scenarios.Reproduce(command.Context(), dir, options)
			if bar.close(); err != nil {
				return err
			}
			return scenarios.PrintLedger(command.OutOrStdout(), ledger, dir)
		},
	}
	flags := command.Flags()
	flags.StringVarP(&dir, "output", "o", "", "write to `DIR` (default: a new folder under runs/)")
	flags.BoolVar(&options.Quick, "quick", false, "take small samples, to finish in under a minute")
	flags.StringVar(&options.Plans, "plans", "", "map the demand of the people in this MATSim `file` or output folder, not of synthetic ones")
	flags.StringVar(&options.Network, "network", "", "MATSim network `file` for --plans")
	flags.StringVar(&options.Facilities, "facilities", "", "MATSim facilities `file` for --plans")
	addWorkersFlag(command, &options.Workers)
	addQuietFlag(command, &quiet)
	flags.BoolVar(&options.Force, "force", false, "replace a finished study in the folder")
	return command
}
