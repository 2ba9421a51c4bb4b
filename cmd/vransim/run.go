package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"example.org/vransim.git/results"
	"example.org/vransim.git/scenarios"
)

func newRunCommand() *cobra.Command {
	var (
		flags   scenarioFlags
		options scenarios.RunOptions
		dir     string
		quiet   bool
	)
	command := &cobra.Command{
		Use:   "run [SCENARIO]",
		Short: "Simulate a scenario and write its traces, summary and report",
		Long:  "Simulate every variant of a scenario: a TOML file or a built-in's name, paper if left out.",
		Example: `  vransim run
  vransim run town.toml -o runs/town --set layout.isd_m=200 --seed 7`,
		Args: cobra.MaximumNArgs(1),
		RunE: func(command *cobra.Command, args []string) error {
			scenario, err := flags.load(command, args)
			if err = errors.Join(checkWorkers(options.Workers), err); err != nil {
				return err
			}
			if scenario.HasSweep() {
				printWarnings(command.ErrOrStderr(), []string{"this runs the scenario once, without its [sweep] table; vransim sweep runs every point"})
			}
			if dir == "" {
				if dir, err = newRunFolder(scenario.Name()); err != nil {
					return err
				}
				defer func() { _, _ = os.Remove(dir), os.Remove(filepath.Dir(dir)) }() // only if they stay empty
			}
			bar := newProgress("simulating", quiet)
			options.Progress = bar.update
			summary, err := scenario.Run(command.Context(), dir, options)
			bar.close()
			if err != nil {
				return err
			}
			printWarnings(command.ErrOrStderr(), summary.Warnings)
			return results.PrintSummary(command.OutOrStdout(), summary, dir)
		},
	}
	flags.register(command)
	command.Flags().StringVarP(&dir, "output", "o", "", "write to `DIR` (default: a new folder under runs/)")
	command.Flags().IntVar(&options.Workers, "workers", 0, "use `N` threads (default: every core); results do not depend on it")
	command.Flags().BoolVarP(&quiet, "quiet", "q", false, "show no progress")
	command.Flags().BoolVar(&options.Force, "force", false, "replace a finished run in the folder")
	return command
}

// newRunFolder makes a folder under runs/ that no other run has, even one started in the same second.
func newRunFolder(name string) (string, error) {
	if err := os.MkdirAll("runs", 0o777); err != nil {
		return "", err
	}
	stem := filepath.Join("runs", name+time.Now().Format("-20060102-150405"))
	for dir, n := stem, 2; ; dir, n = fmt.Sprint(stem, "-", n), n+1 {
		if err := os.Mkdir(dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return dir, err
		}
	}
}
