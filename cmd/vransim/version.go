package main

import (
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"example.org/vransim.git/phy"
	"example.org/vransim.git/scenarios"
)

func newVersionCommand() *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version and the vector kernels in use",
		Long:    "Print the version and the vector kernels in use. VRANSIM_SIMD=avx512, avx2 or off overrides the choice.",
		Example: "  vransim version\n  VRANSIM_SIMD=off vransim version",
		Args:    noArguments,
		RunE: func(command *cobra.Command, _ []string) error {
			kernels, err := phy.InstructionSet()
			if err != nil {
				return usageError{err}
			}
			_, err = fmt.Fprintf(command.OutOrStdout(), "vransim %s\nsimd: %s\nbuilt with: %s for %s/%s\n",
				scenarios.Version(), kernels, runtime.Version(), runtime.GOOS, runtime.GOARCH)
			return err
		},
	}
}
