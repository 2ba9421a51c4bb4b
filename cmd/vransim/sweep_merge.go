package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

func newSweepMergeCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "merge DIR",
		Short:   "Write a sweep's table and report from the runs that are finished",
		Example: "  vransim sweep merge study",
		Args:    oneArgument("the folder of a sweep"),
		RunE:    func(command *cobra.Command, args []string) error { return mergeSweep(command, args[0]) },
	}
}

func mergeSweep(command *cobra.Command, dir string) error {
	outcome, err := scenarios.MergeSweep(command.Context(), dir)
	if printWarnings(command.ErrOrStderr(), outcome.Failed...); err != nil {
		return err
	}
	fmt.Fprintf(command.OutOrStdout(), "Merged %d of %d runs.\n", outcome.Merged, outcome.Runs)
	printMergedFiles(command.OutOrStdout(), dir)
	return nil
}
