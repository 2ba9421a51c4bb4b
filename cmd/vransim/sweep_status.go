package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

func newSweepStatusCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "status DIR",
		Short:   "Say which runs of a sweep are done, running or failed, and why",
		Example: "  vransim sweep status study",
		Args:    oneArgument("the folder of a sweep"),
		RunE: func(command *cobra.Command, args []string) error {
			status, err := scenarios.ReadSweepStatus(command.Context(), args[0])
			if err != nil {
				return err
			}
			return printSweepStatus(command.OutOrStdout(), status)
		},
	}
}

func printSweepStatus(out io.Writer, s scenarios.SweepStatus) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	shared := ""
	if s.Runs < s.Points*s.Seeds {
		shared = "; points that are alike share their runs"
	}
	fmt.Fprintf(table, "scenario\t%q\nruns\t%d (%s × %s%s)\n", s.Scenario, s.Runs, counted(s.Points, "point"), counted(s.Seeds, "seed"), shared)
	fmt.Fprintf(table, "done\t%d\nrunning\t%d\nfailed\t%d\nto do\t%d\n", s.Done, len(s.Running), len(s.Failed), s.Runs-s.Done-len(s.Running)-len(s.Failed))
	if len(s.SlurmJobs) > 0 {
		fmt.Fprintf(table, "in Slurm\t%s, of the jobs %s\n", counted(s.SlurmTasks, "task"), strings.Join(s.SlurmJobs, " "))
	}
	err := table.Flush()
	list := func(heading string, runs []string) {
		if len(runs) > 0 {
			fmt.Fprintf(out, "\n%s:\n  %s\n", heading, strings.Join(runs, "\n  "))
		}
	}
	list("Running", s.Running)
	list("Failed", s.Failed)
	return err
}
