package main

import "github.com/spf13/cobra"

func scenarioCommands() []*cobra.Command {
	return []*cobra.Command{newInitCommand(), newSchemaCommand(), newAllocateCommand(), newVersionCommand()}
}
