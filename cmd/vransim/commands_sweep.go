package main

import "github.com/spf13/cobra"

func sweepCommands() []*cobra.Command {
	sweep := newSweepCommand()
	sweep.AddCommand(newSweepStatusCommand(), newSweepMergeCommand(), newSweepTaskCommand())
	return []*cobra.Command{sweep}
}
