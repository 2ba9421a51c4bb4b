package entities

import (
	"slices"

	"example.org/vransim.git/scheduler"
)

// seat is what a vDU knows of one of its UEs in a sampled slot. A city's UEs lie all over memory, and a slot goes
// over a vDU's UEs many times, so the vDU keeps its seats side by side.
type seat struct {
	person               int
	demandBPS, noiseRise float64
	legs                 []scheduler.Leg
	prices               prices
}

// seatUEs gives the i-th UE the i-th seat.
func (v *vdu) seatUEs() {
	v.seats = resized(v.seats, len(v.ues))
	for i, u := range v.ues {
		s := &v.seats[i]
		if s.person != u.index {
			s.person, s.prices.menus = u.index, s.prices.menus[:0]
		}
		s.demandBPS, s.noiseRise = u.demandBPS, u.noiseRise
	}
}

// prices holds a UE's menus for a run of slots. A menu is a pure function of the person, the legs and the slot, so
// making it early changes no result. That is what keeps the workers busy when there are few UEs.
type prices struct {
	first  int64 // the slot of menus[0]
	menus  []scheduler.Menu
	steady int // for how many slots the legs have been the same
}

func (p *prices) at(slot int64) *scheduler.Menu { return &p.menus[slot-p.first] }

// resized keeps the elements beyond the length, and so the memory that they hold.
func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
