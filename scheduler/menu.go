package scheduler

import (
	"math"
	"slices"

	"example.org/vransim.git/phy/eesm"
)

// Menu says what each candidate would need on one channel draw without interference. Interference scales every
// power alike, so the menu holds at any level of it. Its zero value is empty.
type Menu struct {
	link      *Link
	offers    []offer // the fastest first, without those that the legs cannot afford or that were left out
	legs      []Leg
	bareW     [eesm.MaxRank + 1]float64 // by rank: c with no power radiated
	mostRise  float64                   // beyond this noise rise, a candidate that was left out could be wanted
	linear    bool
	fractions []float32 // of the power that each leg is charged, a row for each offer
	places    []int16   // in offers, or absent; by candidate, up to the highest rank that the legs allow
	moment    Moment
}

const absent = -1

// Never written.
var unaffordable = offer{strain: float32(math.Inf(1)), loadW: float32(math.Inf(1)), powerW: float32(math.Inf(1))}

// offer is one candidate's entry. A city's menus do not fit in the cache, so it is small.
type offer struct {
	candidate int16
	rank      uint8
	row       int32   // where its fractions start
	strain    float32 // the greatest share of its P_max that a leg needs
	loadW     float32 // what the power adds to the legs' draw, if their model is linear
	powerW    float32 // Σ P[k]
	beta      float32
}

// Matches says whether the menu was priced for this link and these legs.
func (m *Menu) Matches(link *Link, legs []Leg) bool {
	return m.link == link && slices.Equal(m.legs, legs)
}

// Covers says whether the menu has every candidate that could be chosen at a noise rise.
func (m *Menu) Covers(noiseRise float64) bool { return noiseRise <= m.mostRise }

// Set makes m a copy of another menu.
func (m *Menu) Set(other *Menu) {
	m.link, m.moment, m.bareW, m.linear = other.link, other.moment, other.bareW, other.linear
	m.mostRise, m.legs = other.mostRise, append(m.legs[:0], other.legs...)
	m.offers, m.places = append(m.offers[:0], other.offers...), append(m.places[:0], other.places...)
	m.fractions = append(m.fractions[:0], other.fractions...)
}

// allows says whether the legs can send a candidate's rank.
func (m *Menu) allows(candidate int) bool { return candidate < len(m.places) }

// offerOf returns the entry of a candidate that is allowed. Its powers are +Inf if the menu does not have it.
func (m *Menu) offerOf(candidate int) *offer {
	if place := m.places[candidate]; place != absent {
		return &m.offers[place]
	}
	return &unaffordable
}

func (m *Menu) candidateOf(o *offer) *Candidate { return &m.link.candidates[o.candidate] }

func (m *Menu) fractionsOf(o *offer) []float32 {
	return m.fractions[o.row:][:len(m.legs)]
}

// feasible says whether the offer respects P_max at every leg.
func (o *offer) feasible(noiseRise float64) bool { return float64(o.strain)*noiseRise <= 1 }

// costW returns c, the power that a feasible offer adds to the whole vRAN at full share.
func (m *Menu) costW(o *offer, noiseRise float64) float64 {
	if m.linear {
		return m.bareW[o.rank] + float64(o.loadW)*noiseRise
	}
	return m.curvedCostW(o, noiseRise)
}

func (m *Menu) curvedCostW(o *offer, noiseRise float64) float64 {
	model, powerW, costW := m.link.spec.Power, float64(o.powerW)*noiseRise, m.transportW(int(o.rank))
	for i, fraction := range m.fractionsOf(o) {
		leg := &m.legs[i]
		costW += model.RU(leg.transmitting(powerW*float64(fraction))).TotalW - model.RU(leg.silent()).TotalW
	}
	return costW
}

// transportW returns the vDU's and the fronthaul's part of c.
func (m *Menu) transportW(rank int) float64 {
	return m.link.vduW[rank] + float64(len(m.legs))*m.link.linkW[rank]
}
