package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"example.org/vransim.git/results"
)

func newReportCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a finished run's report again from its files",
		Long: "Draw DIR/report.html and the charts in DIR/figures from the traces and the summary of the\n" +
			"run in DIR, and print the report's path. Nothing is simulated.",
		Example: "  vransim run -o day --set output.report=false\n  vransim report day",
		Args:    oneArgument("the folder of a run"),
		RunE: func(command *cobra.Command, args []string) error {
			path, err := results.DrawReport(command.Context(), args[0])
			if err != nil {
				return err
			}
			_, err = fmt.Fprintln(command.OutOrStdout(), path)
			return err
		},
	}
}
