package eesm

import (
	"math"
	"slices"

	"example.org/vransim.git/phy/internal/simd"
)

// probe allocates at a level and adds the result to the curve. That stays in place until the next probe.
func (a *Allocator) probe(level float64) *point {
	at := len(a.points)
	for a.points = append(a.points, point{}); at > 0 && a.points[at-1].level > level; at-- {
		a.points[at] = a.points[at-1]
	}
	p := &a.points[at]
	if p.fractions = len(a.fractions); a.strategy == Uniform {
		a.spread(p, level)
	} else {
		a.fill(p, level)
	}
	a.appendFractions()
	return p
}

// fill solves Σ_q g_qk exp(−g_qk u[k]) = exp(−level) on each live subcarrier.
func (a *Allocator) fill(p *point, level float64) {
	level2 := float32(level * math.Log2E)
	var total, weight, live float32
	switch power := a.power[:a.padded]; {
	case a.strategy == PerStream:
		total, weight, live = simd.FillOne(a.power[:a.rank*a.padded], a.logs, a.inverses, level2)
	case a.rank == 1:
		total, weight, live = simd.FillOne(power, a.logs, a.inverses, level2)
	default:
		simd.FillStart(power, a.logs, a.inverses, a.rank, level2)
		for range 16 {
			var gap float32
			total, weight, live, gap = simd.FillStep(power, a.gains, a.rank, level2)
			if float64(gap) <= a.tolerance*float64(total) {
				break
			}
		}
	}
	unit := a.powerUnit()
	p.level, p.power, p.slope = float64(level2)*math.Ln2, float64(total)*unit, float64(weight)*unit*math.Log2E
	p.response = float64(live) / float64(weight)
	p.curvature = p.slope * (1/max(p.response, 1e-6) - 1)
	p.depth = p.level - math.Log(float64(weight)/float64(a.rank*a.samples))
}

// spread puts the power exp(level) on every subcarrier. The depth's derivatives are the mean and the variance
// of the gains, weighted by exp(−γ/β).
func (a *Allocator) spread(p *point, level float64) {
	each, least := math.Exp(level), slices.Min(a.leastGains[:a.rank])
	m0, m1, m2 := simd.Moments(a.gains[:a.rank*a.padded], float32(least), float32(each/math.Ln2))
	mean, count := float64(m1)/float64(m0), float64(a.rank*a.samples)
	variance := max(0, float64(m2)/float64(m0)-mean*mean)
	if len(a.shares) > 0 {
		clear(a.power[a.samples:a.padded])
		for k := range a.samples {
			a.power[k] = 1
		}
	}
	p.level, p.depth, p.power = level, least*each-math.Log(float64(m0)/count), count*each
	p.slope, p.curvature, p.response = count/mean, count*variance/(mean*mean*mean), mean*each
}

func (a *Allocator) appendFractions() {
	if len(a.shares) == 0 {
		return
	}
	from := len(a.fractions)
	a.fractions = slices.Grow(a.fractions, len(a.shares))[:from+len(a.shares)]
	fractions := a.fractions[from:]
	if a.strategy == PerStream {
		simd.Dots(fractions, a.power[:a.rank*a.padded], a.shares, 1)
	} else {
		simd.Dots(fractions, a.power[:a.padded], a.shares, a.rank)
	}
	var sum float32
	for i := range fractions {
		fractions[i] += 1e-30 // shares out evenly when all is dark
		sum += fractions[i]
	}
	for i := range fractions {
		fractions[i] /= sum
	}
}
