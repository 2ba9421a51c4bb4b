package main

import "github.com/spf13/cobra"

func addQuietFlag(command *cobra.Command, quiet *bool) {
	command.Flags().BoolVarP(quiet, "quiet", "q", false, "show no progress")
}

func addWorkersFlag(command *cobra.Command, workers *int) {
	command.Flags().IntVar(workers, "workers", 0, "use `N` threads (default: every core); results do not depend on it")
}

const mostWorkers = 4096

func checkWorkers(workers int) error {
	if workers < 0 || workers > mostWorkers {
		return usageErrorf("--workers %d: want 1 to %d, or 0 for every core", workers, mostWorkers)
	}
	return nil
}
