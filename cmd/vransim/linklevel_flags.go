package main

import (
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"example.org/vransim.git/scenarios"
)

const maxSNRPoints = 1000

// addLinkLevelFlags binds what bler and calibrate share; link holds the defaults.
func addLinkLevelFlags(command *cobra.Command, link *scenarios.LinkLevel, quiet *bool) {
	flags := command.Flags()
	flags.IntVar(&link.MCSTable, "mcs-table", link.MCSTable, "MCS table of TS 38.214: 1, 2 or 3")
	flags.IntVar(&link.PRBs, "prbs", link.PRBs, "width of the transport block, 1 to 275")
	flags.IntVar(&link.Numerology, "numerology", link.Numerology, "0, 1 or 2, for subcarriers 15, 30 or 60 kHz apart")
	flags.StringVar(&link.Channel, "channel", link.Channel, "awgn, or tdl-a to tdl-e")
	flags.Float64Var(&link.DelaySpreadNS, "delay-spread-ns", link.DelaySpreadNS, "RMS delay spread of a TDL channel")
	flags.IntVar(&link.Iterations, "iterations", link.Iterations, "the most that the LDPC decoder may take")
	flags.Uint64Var(&link.Seed, "seed", link.Seed, "seed of the payloads, noise and channels")
	addWorkersFlag(command, &link.Workers)
	addQuietFlag(command, quiet)
}

// refuseZero refuses a 0 given to flags for which the library would take 0 as "the default".
func refuseZero(command *cobra.Command, names ...string) error {
	for _, name := range names {
		if flag := command.Flags().Lookup(name); flag.Changed && flag.Value.String() == "0" {
			return usageErrorf("--%s 0: want more than 0, or leave the flag out", name)
		}
	}
	return nil
}

// parseSNRRange reads "A:B:STEP", with both ends included, or one number. It returns nil for "".
func parseSNRRange(text string) (snrsDB []float64, err error) {
	if text == "" {
		return nil, nil
	}
	var numbers []float64
	fields := strings.Split(text, ":")
	for _, field := range fields {
		if x, err := strconv.ParseFloat(strings.TrimSpace(field), 64); err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
			numbers = append(numbers, x)
		}
	}
	if len(numbers) != len(fields) || len(numbers) != 1 && len(numbers) != 3 {
		return nil, usageErrorf("--snr-db %q: want FROM:TO:STEP in dB, such as 2:3:0.25, or one number", text)
	}
	if len(numbers) == 1 || numbers[0] == numbers[1] {
		return numbers[:1], nil
	}
	from, to, step := numbers[0], numbers[1], numbers[2]
	switch {
	case to < from || step <= 0:
		return nil, usageErrorf("--snr-db %s: want FROM:TO:STEP with FROM below TO and a STEP above 0", text)
	case (to-from)/step >= maxSNRPoints:
		return nil, usageErrorf("--snr-db %s: more than %d points; take a larger step", text, maxSNRPoints)
	}
	for i := range int((to-from)/step+1e-9) + 1 {
		snrsDB = append(snrsDB, math.Round((from+float64(i)*step)*1e9)/1e9)
	}
	return snrsDB, nil
}
