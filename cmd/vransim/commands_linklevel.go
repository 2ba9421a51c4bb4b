package main

import "github.com/spf13/cobra"

func linkLevelCommands() []*cobra.Command {
	return []*cobra.Command{newBLERCommand(), newCalibrateCommand()}
}
