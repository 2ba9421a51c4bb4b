package main

import "github.com/spf13/cobra"

func populationCommands() []*cobra.Command {
	return []*cobra.Command{newInspectCommand(), newSynthesizeCommand()}
}
