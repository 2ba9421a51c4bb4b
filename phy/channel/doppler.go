package channel

import (
	"math"

	"example.org/vransim.git/phy/internal/simd"
)

// DopplerHz returns f_D, the greatest Doppler shift at a speed.
func DopplerHz(speedMPS, carrierGHz float64) float64 { return speedMPS * carrierGHz / 0.299792458 }

// AppendDopplerTerms appends the terms of a draw that a UE meets after f_D t cycles. Under one key, draws τ apart
// correlate by J0(2π f_D τ) to within 0.01.
//
// The half circle of arrival angles is cut into sectors. From each come two waves at random angles, one fading in
// while the other fades out. So the process is Gaussian and ergodic, and needs no memory and no order of visits.
func AppendDopplerTerms(terms []Term, key uint64, cycles float64) []Term {
	const sectors, fadeCycles = 4, 24
	for sector := range sectors {
		wave, progress := math.Modf(cycles/fadeCycles + 1 + float64(sector)/sectors)
		rising, falling := math.Sincos(progress * math.Pi / 2)
		for i, amplitude := range [...]float64{falling, rising} {
			own := simd.Mix(key, (uint64(wave)+uint64(i))*sectors+uint64(sector))
			angle := math.Pi * (float64(sector) + uniform(^own, 0)) / sectors
			sin, cos := math.Sincos(2 * math.Pi * math.Cos(angle) * (progress - float64(i)) * fadeCycles)
			amplitude /= math.Sqrt(sectors)
			terms = append(terms, Term{Key: own, Weight: complex(float32(amplitude*cos), float32(amplitude*sin))})
		}
	}
	return terms
}

// HoldCycles returns the f_D Δ for which the draw of an interval's middle can stand for all of it, with a mean
// square error of errorPower: the mean of 2 (1 − J0(2π f_D τ)) over |τ| ≤ Δ/2 is at most (2π f_D Δ)² / 24.
func HoldCycles(errorPower float64) float64 { return math.Sqrt(24*errorPower) / (2 * math.Pi) }
