package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

func newInitCommand() *cobra.Command {
	var options scenarios.LoadOptions
	command := &cobra.Command{
		Use:   "init [NAME]",
		Short: "Print a commented scenario to start from",
		Long: "Print a scenario with every key explained. It runs as it is.\n\n" +
			"NAME is a built-in scenario (" + strings.Join(scenarios.Builtins(), ", ") + ") or a file; paper if left out.",
		Example:   "  vransim init > my.toml\n  vransim init paper --set layout.rings=2 > wider.toml",
		Args:      optionalScenario,
		ValidArgs: scenarios.Builtins(),
		RunE: func(command *cobra.Command, args []string) error {
			name := strings.Join(args, "")
			scenario, err := scenarios.Load(name, options)
			if err != nil {
				if _, statErr := os.Stat(name); errors.Is(statErr, fs.ErrNotExist) && strings.HasSuffix(name, ".toml") {
					return fmt.Errorf("%w\ninit prints a scenario; to save one under that name: vransim init > %s", err, name)
				}
				return err
			}
			_, err = fmt.Fprint(command.OutOrStdout(), scenario.Template())
			return err
		},
	}
	command.Flags().StringArrayVar(&options.Set, "set", nil, "change a key, as `KEY=VALUE`; may be repeated")
	return command
}
