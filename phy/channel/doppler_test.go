package channel

import (
	"math"
	"math/cmplx"
	"testing"
)

// flatTrack returns one UE's response on one frequency against f_D t.
func flatTrack(t *testing.T, key uint64) func(cycles float64) complex128 {
	fading, err := NewFading(FadingSpec{Profile: "tdl-c", DelaySpreadNS: 100, Samples: 1, StepHz: 30e3, UEAntennas: 1})
	if err != nil {
		t.Fatal(err)
	}
	var response Response
	var terms []Term
	return func(cycles float64) complex128 {
		terms = AppendDopplerTerms(terms[:0], key, cycles)
		fading.Blend(&response, terms, 0)
		return complex128(response.At(0, 0))
	}
}

// The means are over the time of a single track, so this also shows that the process is ergodic.
func TestDopplerFollowsJ0(t *testing.T) {
	const times = 40000
	at := flatTrack(t, 7)
	lags := []float64{0, 0.05, 0.2, 0.383, 0.61, 0.88, 1.12, 2.1, 4.1, 10.1}
	sums, fades := make([]complex128, len(lags)), 0
	for i := range times {
		cycles := 1e6 + 17.3*float64(i)
		h := at(cycles)
		if cmplx.Abs(h) < math.Sqrt(0.1) {
			fades++
		}
		for j, lag := range lags {
			sums[j] += at(cycles+lag) * cmplx.Conj(h)
		}
	}
	for j, lag := range lags {
		if got, want := sums[j]/times, math.J0(2*math.Pi*lag); cmplx.Abs(got-complex(want, 0)) > 0.02 {
			t.Errorf("correlation at f_D τ = %g: got %.3f, want %.3f", lag, got, want)
		}
	}
	if got, want := float64(fades)/times, 1-math.Exp(-0.1); math.Abs(got-want) > 0.005 {
		t.Errorf("%.4f of the time is 10 dB down; Rayleigh's is %.4f", got, want)
	}
}

func TestHoldingAChannelHasTheStatedError(t *testing.T) {
	const holds, points = 5000, 10
	at := flatTrack(t, 8)
	for _, allowed := range []float64{0.01, 0.001} {
		var sum float64
		for i := range holds {
			middle := 17.3 * float64(i+1)
			held := at(middle)
			for j := range points {
				sum += math.Pow(cmplx.Abs(at(middle+HoldCycles(allowed)*((float64(j)+0.5)/points-0.5))-held), 2)
			}
		}
		if got := sum / (holds * points); got < 0.9*allowed || got > 1.05*allowed {
			t.Errorf("mean square error %g, want %g", got, allowed)
		}
	}
	if got := DopplerHz(120/3.6, 3.5); math.Abs(got-389.2) > 0.1 {
		t.Errorf("120 km/h at 3.5 GHz: %g Hz", got)
	}
}
