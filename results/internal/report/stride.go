package report

import (
	"math"
	"slices"
)

// stride cuts a run into count steps of `every` periods each; the last may be shorter.
type stride struct {
	startS, periodS, endS float64
	every, count          int
}

func (r *Run) periods() int { return max(1, int(math.Ceil(r.DurationS/r.PeriodS-1e-9))) }

func ceilDiv(a, b int) int { return (a + b - 1) / b }

func (r *Run) strideOf(every int) stride {
	return stride{r.StartS, r.PeriodS, r.StartS + r.DurationS, every, ceilDiv(r.periods(), every)}
}

// averaged returns the finest stride of at most `most` steps.
func (r *Run) averaged(most int) stride { return r.strideOf(ceilDiv(r.periods(), max(1, most))) }

// sampled is averaged for showing only the first period of each step. It avoids a long step that
// shares a factor with the day, which would show the same few hours of every day.
func (r *Run) sampled(most int) stride {
	every, perDay := r.averaged(most).every, int(math.Round(86400/r.PeriodS))
	for perDay > 1 && 4*every > perDay && gcd(every, perDay) > 1 {
		every++
	}
	return r.strideOf(every)
}

func gcd(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// locate returns the step of the period that starts at timeS, and whether it is the step's first.
func (s stride) locate(timeS float64) (step int, first bool) {
	period := max(0, int((timeS-s.startS)/s.periodS+0.5))
	return min(period/s.every, s.count-1), period%s.every == 0
}

func (s stride) stepS() float64 { return float64(s.every) * s.periodS }

func (s stride) edgeS(step int) float64 { return min(s.endS, s.startS+float64(step)*s.stepS()) }

func (s stride) edgesS() []float64 {
	edges := make([]float64, s.count+1)
	for i := range edges {
		edges[i] = s.edgeS(i)
	}
	return edges
}

// rates divides each step's amount by its length.
func (s stride) rates(amount func(step int) float64) []float64 {
	rates := make([]float64, s.count)
	for i := range rates {
		rates[i] = amount(i) / (s.edgeS(i+1) - s.edgeS(i))
	}
	return rates
}

func blanks(n int) []int { return slices.Repeat([]int{-1}, n) }

// spread returns at most `most` evenly spaced indices below n.
func spread(n, most int) []int {
	picked := make([]int, min(n, most))
	for i := range picked {
		picked[i] = i * n / len(picked)
	}
	return picked
}
