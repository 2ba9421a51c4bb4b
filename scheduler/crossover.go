package scheduler

import (
	"math"

	"example.org/vransim.git/phy/power"
)

// costCurve is the expected power of one mode against the demand of one UE.
type costCurve struct {
	link     *Link
	geometry geometry
	mode     power.Mode
	ruOnly   bool
	idleW    float64
	points   []costPoint // the fastest first
	topRank  int
}

// costPoint has, with a full share, the logarithm of Σ P[k]; otherwise the least c/R at this rate or a higher one.
type costPoint struct{ rateBPS, value float64 }

// set describes a mode and returns the highest rate that it carries reliably.
func (c *costCurve) set(link *Link, g geometry, mode power.Mode, ruOnly bool) (reliableBPS float64) {
	f := link.forecast(g, mode)
	c.link, c.geometry, c.mode, c.ruOnly, c.points = link, g, mode, ruOnly, c.points[:0]
	c.idleW = float64(g.legs) * link.spec.Power.RU(power.RUState{Hardware: g.Hardware, Mode: mode}).TotalW
	c.topRank = link.candidates[f.candidates()-1].Rank
	least := math.Inf(1)
	for _, i := range link.byRate {
		candidate := &link.candidates[i]
		switch {
		case i >= f.candidates():
		case link.spec.Rules.FullShare && candidate.Rank == c.topRank:
			c.points = append(c.points, costPoint{candidate.RateBPS, math.Log(max(f.meanW(i), 1e-30))})
		case !link.spec.Rules.FullShare && f.affordable(i):
			least = min(least, c.addedW(candidate.Rank, f.meanW(i))/candidate.RateBPS)
			c.points = append(c.points, costPoint{candidate.RateBPS, least})
		}
	}
	return f.reliableBPS()
}

// addedW returns c for a rank and a Σ P[k], as if the legs radiated equal parts.
func (c *costCurve) addedW(rank int, powerW float64) float64 {
	legs := float64(c.geometry.legs)
	if !c.link.spec.Rules.ChargeEachRU {
		powerW /= legs
	}
	addedW := legs*c.link.spec.Power.RU(power.RUState{Hardware: c.geometry.Hardware, Mode: c.mode, BandShare: 1, RadiatedW: powerW}).TotalW - c.idleW
	if c.ruOnly {
		return addedW
	}
	return addedW + c.link.vduW[rank] + legs*c.link.linkW[rank]
}

// powerW leaves out what the modes have in common. It is +Inf past the mode's highest rate.
func (c *costCurve) powerW(demandBPS float64) float64 {
	carrying := 0
	for carrying < len(c.points) && c.points[carrying].rateBPS >= demandBPS {
		carrying++
	}
	if carrying == 0 {
		return math.Inf(1)
	}
	above := c.points[carrying-1]
	if !c.link.spec.Rules.FullShare {
		return c.idleW + demandBPS*above.value
	}
	if carrying < len(c.points) {
		below := c.points[carrying]
		above.value += (below.value - above.value) * (above.rateBPS - demandBPS) / (above.rateBPS - below.rateBPS)
	}
	return c.idleW + c.addedW(c.topRank, math.Exp(above.value))
}

// crossover finds Λ*. Its zero value is ready.
type crossover struct{ simo, mimo costCurve }

// find returns the lowest demand from which MIMO is no dearer than SIMO, or the highest that SIMO carries
// reliably if that is lower.
func (c *crossover) find(link *Link, g geometry, ruOnly bool) float64 {
	const steps = 32
	limitBPS := c.simo.set(link, g, power.SIMO, ruOnly)
	c.mimo.set(link, g, power.MIMO, ruOnly)
	dearer := func(demandBPS float64) bool { return c.mimo.powerW(demandBPS) > c.simo.powerW(demandBPS) }
	step := steps
	for step >= 0 && !dearer(limitBPS*float64(step)/steps) {
		step--
	}
	if step < 0 {
		return 0
	}
	low, high := limitBPS*float64(step)/steps, limitBPS*float64(min(step+1, steps))/steps
	for high-low > 1e-5*limitBPS {
		if middle := (low + high) / 2; dearer(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}
