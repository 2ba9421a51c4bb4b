package scheduler

import "math"

// prunableRise returns the noise rise that a menu must cover, or +Inf if the rules allow no candidate to be left out.
func (l *Link) prunableRise(mostRise float64) float64 {
	if rules := &l.spec.Rules; rules.FullShare && !rules.BitsPerJoule { // a lone UE then wants the slowest that will do
		return math.Inf(1)
	}
	return mostRise
}

// leader is the offer of least c/R so far at a menu's greatest noise rise. Whatever the price of the band and at any
// lower rise, it beats a slower candidate that costs more per bit both there and with no power at all.
type leader struct {
	rateBPS               float64
	costPerBit, bareCostW float64
}

func (l *leader) consider(menu *Menu, o *offer, rateBPS float64) {
	if !o.feasible(menu.mostRise) {
		return
	}
	if costW := menu.costW(o, menu.mostRise); costW < l.costPerBit*rateBPS {
		l.rateBPS, l.costPerBit, l.bareCostW = rateBPS, costW/rateBPS, menu.bareW[o.rank]
	}
}

// beatsAllUpTo says whether the leader beats every candidate up to a rate by what its vDU and fronthaul alone cost.
func (l *leader) beatsAllUpTo(rateBPS, transportW float64) bool {
	return rateBPS <= l.rateBPS && transportW > l.costPerBit*rateBPS
}

// beats needs a linear power model.
func (l *leader) beats(menu *Menu, o *offer) bool {
	rateBPS := menu.candidateOf(o).RateBPS
	return rateBPS < l.rateBPS && menu.costW(o, menu.mostRise) > l.costPerBit*rateBPS && menu.bareW[o.rank]*l.rateBPS > l.bareCostW*rateBPS
}
