// Package eesm maps the SNRs of subcarriers to one effective SNR, and finds the least power that reaches a
// given one (Park, Chae and Heath, section IV).
package eesm

import (
	"math"
	"slices"
)

// EffectiveSNRLin returns the exponential effective SNR of N > 0 SNRs, all as linear ratios:
//
//	γ_eff = −β ln( Σ exp(−γ/β) / (N (1 + prefixShare)) )
//
// prefixShare is Ncp/K in the paper's form, and 0 in the usual one.
// The least γ is factored out so that the sum cannot underflow to zero.
func EffectiveSNRLin(snrLin []float64, beta, prefixShare float64) float64 {
	least, sum := slices.Min(snrLin), 0.0
	for _, snr := range snrLin {
		sum += math.Exp((least - snr) / beta)
	}
	return least - beta*math.Log(sum/(float64(len(snrLin))*(1+prefixShare)))
}

// Depth returns −ln mean exp(−γ/β) at a given effective SNR. Problems of equal depth on one channel have the same
// allocation but for a factor β, so one curve of power against depth serves every MCS.
func Depth(effectiveSNRLin, beta, prefixShare float64) float64 {
	return effectiveSNRLin/beta - math.Log1p(prefixShare)
}

// Strategy is a way to spread power.
type Strategy uint8

// The strategies. Each uses just enough power.
const (
	Optimal   Strategy = iota // a power for each subcarrier, which its streams share equally
	Uniform                   // one power for all
	PerStream                 // a power for each stream of each subcarrier
)
