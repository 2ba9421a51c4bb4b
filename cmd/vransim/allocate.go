package main

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"example.org/vransim.git/phy/eesm"
	"example.org/vransim.git/scenarios"
)

func newAllocateCommand() *cobra.Command {
	var (
		problem eesm.Problem
		rank    int
		asJSON  bool
	)
	command := &cobra.Command{
		Use:   "allocate GAINS.csv --rank R --beta B --threshold-db T",
		Short: "Find the least power that reaches an effective SNR on given gains",
		Long: "Find the power of each subcarrier, least in total, with which the effective SNR reaches a threshold.\n\n" +
			"GAINS.csv has the header stream1,stream2,… and a row of linear SNRs per watt for each subcarrier.\n" +
			"If no power is enough, that is the answer: the exit code is 0, and --json gives null for the figures.",
		Example: "  vransim allocate gains.csv --rank 2 --beta 14.76 --threshold-db 17.6 --cp-samples 288 --json",
		Args:    oneArgument("a CSV file of gains"),
		RunE: func(command *cobra.Command, args []string) error {
			if rank < 1 || rank > eesm.MaxRank {
				return usageErrorf("--rank %d: want 1 to %d", rank, eesm.MaxRank)
			}
			gainPerW, err := scenarios.ReadGains(args[0])
			if err != nil {
				return err
			}
			if rank > len(gainPerW) {
				return usageErrorf("--rank %d: %s has no column stream%d; add it, or lower the rank", rank, args[0], len(gainPerW)+1)
			}
			problem.GainPerW = gainPerW[:rank]
			allocation, err := eesm.Allocate(problem)
			if err != nil {
				return usageError{err}
			}
			if asJSON {
				return printAllocationJSON(command.OutOrStdout(), allocation)
			}
			return printAllocation(command.OutOrStdout(), allocation, problem.ThresholdDB)
		},
	}
	flags := command.Flags()
	flags.IntVar(&rank, "rank", 0, "use the first `R` streams")
	flags.Float64Var(&problem.Beta, "beta", 0, "the EESM parameter `B`, linear")
	flags.Float64Var(&problem.ThresholdDB, "threshold-db", 0, "the effective SNR `T` to reach")
	flags.Float64Var(&problem.CPSamples, "cp-samples", 0, "divide by K + `N`, as the paper does with 288, instead of by K")
	flags.BoolVar(&asJSON, "json", false, "print JSON, with the power of every subcarrier")
	for _, name := range []string{"rank", "beta", "threshold-db"} {
		_ = command.MarkFlagRequired(name) // fails only for a flag that does not exist
	}
	return command
}

func printAllocationJSON(w io.Writer, a eesm.Allocation) error {
	answer := struct {
		Feasible       bool      `json:"feasible"`
		TotalW         *float64  `json:"total_w"`
		PowerW         []float64 `json:"power_w"`
		EffectiveSNRdB *float64  `json:"effective_snr_db"`
	}{Feasible: a.Feasible, PowerW: []float64{}}
	if a.Feasible {
		answer.TotalW, answer.PowerW = &a.TotalW, a.PowerW
		if !math.IsInf(a.EffectiveSNRdB, 0) {
			answer.EffectiveSNRdB = &a.EffectiveSNRdB
		}
	}
	return json.NewEncoder(w).Encode(answer)
}

func printAllocation(w io.Writer, a eesm.Allocation, thresholdDB float64) error {
	if !a.Feasible {
		_, err := fmt.Fprintf(w, "Infeasible: no power reaches an effective SNR of %g dB on these gains.\n", thresholdDB)
		return err
	}
	dark := 0
	for _, powerW := range a.PowerW {
		if powerW == 0 {
			dark++
		}
	}
	_, err := fmt.Fprintf(w, "Total power    %.6g W\nEffective SNR  %.3f dB\nSubcarriers    %d, of which %d dark; at most %.6g W on one\n",
		a.TotalW, a.EffectiveSNRdB, len(a.PowerW), dark, slices.Max(a.PowerW))
	return err
}
