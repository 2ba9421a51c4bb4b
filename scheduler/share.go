package scheduler

import (
	"container/heap"
	"math"
	"slices"
)

// Request is a UE's claim on a slot.
type Request struct {
	Menu      *Menu
	DemandBPS float64 // above 0
	NoiseRise float64 // (noise + interference) / noise
}

// Grant is what a UE is sent. All but Outage is zero if that is nothing.
type Grant struct {
	Candidate    *Candidate
	Share        float64 // x
	PowerW       float64 // Σ P[k] at full share
	ScheduledBPS float64 // x R
	DeliveredBPS float64
	Outage       bool // it gets less than it asked for

	EffectiveSNRLin float64

	beta      float64
	fractions []float32
}

// RadiatedW returns what the i-th leg of the request's menu is charged at full share.
func (g *Grant) RadiatedW(i int) float64 { return g.PowerW * float64(g.fractions[i]) }

// Sharer divides one vDU's slots among its UEs. Its zero value is ready. It allocates nothing once warm, and is
// not safe for concurrent use.
type Sharer struct {
	grants   []Grant
	choices  []choice
	upgrades upgrades
	needs    []float64

	// Of the last call.
	price, idleW float64 // μ, which is +Inf if shares were cut
	wholeSlot    bool
}

// choice is where a UE stands in the search. Its candidates are −1 if it is sent nothing.
type choice struct {
	candidate, fastest int
	costW              float64
}

// Share returns a grant for each request, valid until the next call. All menus must be of one Link. idleW is what
// the vDU, its fronthaul and its RUs draw in their present modes while they send nothing.
//
// Each UE minimises x (c + μ), where c is its candidate's cost and μ ≥ 0 the least price at which Σ x ≤ 1.
// If even the fastest candidates do not fit, the largest shares are cut to one level.
func (s *Sharer) Share(requests []Request, idleW float64) []Grant {
	s.grants, s.choices = resized(s.grants, len(requests)), resized(s.choices, len(requests))
	if len(requests) == 0 {
		return s.grants
	}
	link := requests[0].Menu.link
	s.price, s.idleW, s.wholeSlot = 0, idleW, len(requests) == 1 && link.spec.Rules.FullShare
	var load, leastLoad float64
	for i := range requests {
		r := &requests[i]
		s.choices[i] = r.cheapest(s.wholeSlot, idleW)
		load += r.need(s.choices[i].candidate)
		leastLoad += r.need(s.choices[i].fastest)
	}
	level := 1.0
	if leastLoad > 1 {
		level, s.price = s.cut(requests), math.Inf(1)
	} else if load > 1 {
		s.raisePrice(requests, load)
	}
	s.grant(link, requests, level)
	return s.grants
}

// chooseAgain returns the candidate of a request at the price of the last call, or −1.
func (s *Sharer) chooseAgain(r *Request) int {
	c := r.cheapest(s.wholeSlot, s.idleW)
	for s.price > 0 && c.candidate != c.fastest {
		next := r.nextUpgrade(0, c)
		if next.price > s.price || math.IsInf(next.price, 1) {
			break
		}
		c.candidate, c.costW = next.candidate, next.costW
	}
	return c.candidate
}

// need returns the share that meets the demand.
func (r *Request) need(candidate int) float64 {
	if candidate < 0 {
		return 0
	}
	return r.DemandBPS / r.Menu.link.candidates[candidate].RateBPS
}

// cheapest is Algorithm 2 at μ = 0. wholeSlot says that x is 1 whatever the candidate.
func (r *Request) cheapest(wholeSlot bool, idleW float64) choice {
	link := r.Menu.link
	best, least := choice{candidate: -1, fastest: -1}, math.Inf(1)
	for _, i := range link.byRate {
		rateBPS := link.candidates[i].RateBPS
		short := rateBPS < r.DemandBPS
		if short && (best.fastest >= 0 || link.spec.Rules.DropOnOutage) {
			break
		}
		if !wholeSlot && link.vduW[1] >= least*rateBPS { // c is at least the vDU's part, so no slower one can win
			break
		}
		if !r.Menu.feasible(i, r.NoiseRise) {
			continue
		}
		if best.fastest < 0 {
			best.fastest = i
		}
		costW := r.Menu.costW(i, r.NoiseRise)
		score := costW / rateBPS
		if wholeSlot && link.spec.Rules.BitsPerJoule {
			score = (idleW + costW) / rateBPS
		} else if wholeSlot {
			score = costW
		}
		if score < least {
			best.candidate, best.costW, least = i, costW, score
		}
	}
	return best
}

// cut gives everyone the fastest candidate, and returns the level at which Σ min(need, level) = 1.
func (s *Sharer) cut(requests []Request) float64 {
	s.needs = s.needs[:0]
	for i := range requests {
		s.choices[i].candidate = s.choices[i].fastest
		s.needs = append(s.needs, requests[i].need(s.choices[i].fastest))
	}
	slices.Sort(s.needs)
	left := 1.0
	for i, need := range s.needs {
		if level := left / float64(len(s.needs)-i); need > level {
			return level
		}
		left -= need
	}
	return 1
}

// raisePrice moves UEs to faster candidates, in the order of the prices at which they would, until the load fits.
func (s *Sharer) raisePrice(requests []Request, load float64) {
	s.upgrades = s.upgrades[:0]
	for i := range requests {
		s.upgrades = append(s.upgrades, requests[i].nextUpgrade(i, s.choices[i]))
	}
	heap.Init(&s.upgrades)
	for load > 1 && !math.IsInf(s.upgrades[0].price, 1) {
		next := s.upgrades[0]
		r, c := &requests[next.request], &s.choices[next.request]
		load += r.need(next.candidate) - r.need(c.candidate)
		c.candidate, c.costW, s.price = next.candidate, next.costW, next.price
		s.upgrades[0] = r.nextUpgrade(next.request, *c)
		heap.Fix(&s.upgrades, 0)
	}
}

// nextUpgrade finds the least μ at which (c + μ)/R of a faster candidate equals that of the present one.
func (r *Request) nextUpgrade(request int, from choice) upgrade {
	next := upgrade{request: request, price: math.Inf(1)}
	if from.candidate < 0 {
		return next
	}
	link := r.Menu.link
	fromBPS := link.candidates[from.candidate].RateBPS
	for _, i := range link.byRate {
		rateBPS := link.candidates[i].RateBPS
		if rateBPS <= fromBPS {
			break
		}
		if !r.Menu.feasible(i, r.NoiseRise) {
			continue
		}
		costW := r.Menu.costW(i, r.NoiseRise)
		if price := (costW*fromBPS - from.costW*rateBPS) / (rateBPS - fromBPS); price < next.price {
			next.candidate, next.costW, next.price = i, costW, price
		}
	}
	return next
}

func (s *Sharer) grant(link *Link, requests []Request, level float64) {
	var load float64
	for i, c := range s.choices {
		r, g := &requests[i], &s.grants[i]
		if c.candidate < 0 {
			*g = Grant{Outage: true}
			continue
		}
		*g = Grant{
			Candidate: &link.candidates[c.candidate], Share: r.need(c.candidate),
			ScheduledBPS: r.DemandBPS, DeliveredBPS: r.DemandBPS,
			PowerW: float64(r.Menu.offers[c.candidate].powerW) * r.NoiseRise, fractions: r.Menu.fractionsOf(c.candidate),
			EffectiveSNRLin: link.candidates[c.candidate].ThresholdLin, beta: float64(r.Menu.offers[c.candidate].beta),
		}
		if g.Share > level {
			g.Share, g.DeliveredBPS, g.Outage = level, min(r.DemandBPS, level*g.Candidate.RateBPS), true
			g.ScheduledBPS = g.DeliveredBPS
		}
		load += g.Share
	}
	if link.spec.Rules.FullShare && load > 0 {
		for i := range s.grants {
			s.grants[i].Share /= load
			s.grants[i].ScheduledBPS /= min(load, 1)
		}
	}
}

// upgrade is a UE's next step to a faster candidate.
type upgrade struct {
	request, candidate int
	costW, price       float64
}

// upgrades is a heap of fixed size, the lowest price on top.
type upgrades []upgrade

func (u *upgrades) Len() int           { return len(*u) }
func (u *upgrades) Less(i, j int) bool { return (*u)[i].price < (*u)[j].price }
func (u *upgrades) Swap(i, j int)      { (*u)[i], (*u)[j] = (*u)[j], (*u)[i] }
func (*upgrades) Push(any)             { panic("unused") }
func (*upgrades) Pop() any             { panic("unused") }
