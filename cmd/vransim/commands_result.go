package main

import "github.com/spf13/cobra"

func resultCommands() []*cobra.Command {
	return []*cobra.Command{newReportCommand(), newExportCommand()}
}
