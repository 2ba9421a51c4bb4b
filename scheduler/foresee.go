package scheduler

import "example.org/vransim.git/phy/power"

// EqualLegs is a lone UE that hears each of its serving RUs equally well.
type EqualLegs struct {
	Count int
	power.Hardware
	Gain   float64 // of each, as in Leg
	RUOnly bool    // as in Thresholds
}

// Foresight is what a controller expects the awake modes to cost.
type Foresight struct {
	// SIMOW and MIMOW have the mean draw at each demand, or +Inf past the mode's highest rate. They count the
	// serving RUs and, unless RUOnly, their links, the switch and the vDU.
	SIMOW, MIMOW []float64
	CrossoverBPS float64 // Λ*
}

// Foresee returns the curves from which a Controller computes Λ*, and that Λ*.
func (l *Link) Foresee(legs EqualLegs, demandsBPS []float64) Foresight {
	count := float64(legs.Count)
	var finder crossover
	g := geometry{legs: legs.Count, Hardware: legs.Hardware, gain: count * legs.Gain, concentration: 1 / count}
	foresight := Foresight{CrossoverBPS: finder.find(l, g, legs.RUOnly)}
	var commonW float64
	if model := l.spec.Power; !legs.RUOnly {
		commonW = model.VDUW(0) + model.SwitchW() + count*model.LinkW(0)
	}
	for _, demandBPS := range demandsBPS {
		foresight.SIMOW = append(foresight.SIMOW, commonW+finder.simo.powerW(demandBPS))
		foresight.MIMOW = append(foresight.MIMOW, commonW+finder.mimo.powerW(demandBPS))
	}
	return foresight
}
