package scheduler

import (
	"slices"
)

// Menu says what each candidate would need on one channel draw without interference. Interference scales every
// power alike, so the menu holds at any level of it. Its zero value is empty.
type Menu struct {
	link      *Link
	moment    Moment
	legs      []Leg
	offers    []offer   // by candidate, up to the highest rank that the legs allow
	fractions []float32 // of the power that each leg is charged, by candidate and leg
	legsW     float64   // what the legs add by transmitting at all, fronthaul apart
	linear    bool
	mostRise  float64 // beyond this noise rise, a candidate that was left out could be wanted
}

// offer is one candidate's entry. Its powers are +Inf if the legs could not afford it, or it was left out.
type offer struct {
	powerW float32 // Σ P[k]
	strain float32 // the greatest share of its P_max that a leg needs
	loadW  float32 // what the power adds to the legs' draw, if their model is linear
	beta   float32
}

// Matches says whether the menu was priced for this link and these legs.
func (m *Menu) Matches(link *Link, legs []Leg) bool {
	return m.link == link && slices.Equal(m.legs, legs)
}

// Covers says whether the menu has every candidate that could be chosen at a noise rise.
func (m *Menu) Covers(noiseRise float64) bool { return noiseRise <= m.mostRise }

// Set makes m a copy of another menu.
func (m *Menu) Set(other *Menu) {
	m.link, m.moment, m.legsW, m.linear = other.link, other.moment, other.legsW, other.linear
	m.mostRise, m.legs = other.mostRise, append(m.legs[:0], other.legs...)
	m.offers = append(m.offers[:0], other.offers...)
	m.fractions = append(m.fractions[:0], other.fractions...)
}

func (m *Menu) fractionsOf(candidate int) []float32 {
	return m.fractions[candidate*len(m.legs):][:len(m.legs)]
}

// feasible says whether a candidate respects P_max at every leg.
func (m *Menu) feasible(candidate int, noiseRise float64) bool {
	return candidate < len(m.offers) && float64(m.offers[candidate].strain)*noiseRise <= 1
}

// costW returns c, the power that a feasible candidate adds to the whole vRAN at full share.
func (m *Menu) costW(candidate int, noiseRise float64) float64 {
	transportW := m.transportW(candidate)
	if m.linear {
		return transportW + m.legsW + float64(m.offers[candidate].loadW)*noiseRise
	}
	return transportW + m.curvedLegsW(candidate, noiseRise)
}

// transportW returns the vDU's and the fronthaul's part of c.
func (m *Menu) transportW(candidate int) float64 {
	rank := m.link.candidates[candidate].Rank
	return m.link.vduW[rank] + float64(len(m.legs))*m.link.linkW[rank]
}

func (m *Menu) curvedLegsW(candidate int, noiseRise float64) (addedW float64) {
	model, powerW := m.link.spec.Power, float64(m.offers[candidate].powerW)*noiseRise
	for i, fraction := range m.fractionsOf(candidate) {
		leg := &m.legs[i]
		addedW += model.RU(leg.transmitting(powerW*float64(fraction))).TotalW - model.RU(leg.silent()).TotalW
	}
	return addedW
}
