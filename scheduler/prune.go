package scheduler

import "math"

// prunableRise returns the noise rise that a menu must cover, or +Inf if the rules allow no candidate to be left out.
func (l *Link) prunableRise(mostRise float64) float64 {
	if rules := &l.spec.Rules; rules.FullShare && !rules.BitsPerJoule { // a lone UE then wants the slowest that will do
		return math.Inf(1)
	}
	return mostRise
}

// leader is the candidate of least c/R so far at a menu's greatest noise rise. Whatever the price of the band and
// at any lower rise, it beats a slower candidate whose vDU and fronthaul alone cost more per bit.
type leader struct{ rateBPS, costPerBit float64 }

func (l *leader) consider(menu *Menu, candidate int) {
	if !menu.feasible(candidate, menu.mostRise) {
		return
	}
	rateBPS := menu.link.candidates[candidate].RateBPS
	if costPerBit := menu.costW(candidate, menu.mostRise) / rateBPS; costPerBit < l.costPerBit {
		l.rateBPS, l.costPerBit = rateBPS, costPerBit
	}
}

// beatsFrom says whether the leader beats a candidate and the rest of its rank.
func (l *leader) beatsFrom(menu *Menu, candidate int) bool {
	topBPS := menu.link.topRates[candidate]
	return topBPS <= l.rateBPS && menu.transportW(candidate) > l.costPerBit*topBPS
}
