package main

import "github.com/spf13/cobra"

func runCommands() []*cobra.Command {
	return []*cobra.Command{newRunCommand(), newCheckCommand(), newDriveCommand()}
}
