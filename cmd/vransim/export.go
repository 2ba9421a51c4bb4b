package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"example.org/vransim.git/results"
)

func newExportCommand() *cobra.Command {
	var options results.ExportOptions
	var quiet bool
	command := &cobra.Command{
		Use:   "export DIR",
		Short: "Convert Arrow traces to CSV or Parquet",
		Long: "Convert every .arrow file in the folder of a run, a sweep or a study, and in the folders below\n" +
			"it, and print the new files' paths. DIR may also be a single .arrow file.\n\n" +
			"In CSV, text that a spreadsheet would take for a formula gets a leading apostrophe.",
		Example: "  vransim export day --format csv\n  vransim export study/runs.arrow --format parquet -o tables",
		Args:    oneArgument("a folder of results or an .arrow file"),
		RunE: func(command *cobra.Command, args []string) error {
			bar := newProgress("exporting", quiet)
			options.Format, options.Progress = strings.ToLower(options.Format), bar.update
			written, err := results.Export(command.Context(), args[0], options)
			bar.close()
			for _, path := range written {
				_, printErr := fmt.Fprintln(command.OutOrStdout(), path)
				err = cmp.Or(err, printErr)
			}
			return err
		},
	}
	flags := command.Flags()
	flags.StringVar(&options.Format, "format", "csv", "csv or parquet")
	flags.StringVarP(&options.OutDir, "output", "o", "", "write in this `folder` instead of beside each source")
	flags.BoolVar(&options.Force, "force", false, "replace files that hold something else")
	addQuietFlag(command, &quiet)
	return command
}
