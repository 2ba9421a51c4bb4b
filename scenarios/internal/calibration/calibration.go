// Package calibration is the link abstraction's data: EESM β, thresholds and AWGN curves, and the file that holds them.
package calibration

import (
	"slices"
)

// Calibration maps an MCS and a rank to what EESM needs. It is safe for concurrent reading.
type Calibration struct {
	MCSTable   int
	CPTerm     bool // β was fitted with the mean over K + N_cp, as the paper has it
	TargetBLER float64
	Points     []Point
}

// Point is the calibration of one MCS at one rank.
type Point struct {
	MCS, Rank   int
	Beta        float64
	ThresholdDB float64   // effective SNR at which a typical draw meets the target BLER
	MarginDB    float64   // a transmitter aims at ThresholdDB + MarginDB
	BetaBySNR   []SNRBeta // by rising SNR; only from the paper's method
}

// SNRBeta is β at one mean SNR per subcarrier and stream.
type SNRBeta struct{ SNRdB, Beta float64 }

// Indices returns the calibrated MCS indices in rising order.
func (c *Calibration) Indices() []int {
	indices := make([]int, len(c.Points))
	for i, p := range c.Points {
		indices[i] = p.MCS
	}
	slices.Sort(indices)
	return slices.Compact(indices)
}

// Point returns the calibration of an MCS at the nearest fitted rank, the lower of two as near.
// It panics if mcs is not among Indices.
func (c *Calibration) Point(mcs, rank int) Point {
	best := -1
	distance := func(i int) int { return max(2*(rank-c.Points[i].Rank), 2*(c.Points[i].Rank-rank)+1) }
	for i := range c.Points {
		if c.Points[i].MCS == mcs && (best < 0 || distance(i) < distance(best)) {
			best = i
		}
	}
	return c.Points[best]
}
