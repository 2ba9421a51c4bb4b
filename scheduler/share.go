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

	sink float32 // keeps the compiler from dropping the loads of prefetch
}

// choice is where a UE stands in the search. Its offers are nil if it is sent nothing.
type choice struct {
	offer, fastest *offer
	costW          float64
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
	s.prefetch(requests)
	var load, leastLoad float64
	for i := range requests {
		r := &requests[i]
		s.choices[i] = r.cheapest(s.wholeSlot, idleW)
		load += r.need(s.choices[i].offer)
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

// prefetch brings the offers into the cache. Read together, their misses overlap.
func (s *Sharer) prefetch(requests []Request) {
	const offersPerLine = 2
	var sum float32
	for i := range requests {
		offers := requests[i].Menu.offers
		for j := 0; j < len(offers); j += offersPerLine {
			sum += offers[j].strain
		}
	}
	s.sink = sum
}

// chooseAgain returns the offer that a request takes at the price of the last call, or nil.
func (s *Sharer) chooseAgain(r *Request) *offer {
	c := r.cheapest(s.wholeSlot, s.idleW)
	for s.price > 0 && c.offer != c.fastest {
		next := r.nextUpgrade(0, c)
		if next.price > s.price || math.IsInf(next.price, 1) {
			break
		}
		c.offer, c.costW = next.offer, next.costW
	}
	return c.offer
}

// need returns the share that meets the demand.
func (r *Request) need(o *offer) float64 {
	if o == nil {
		return 0
	}
	return r.DemandBPS / r.Menu.candidateOf(o).RateBPS
}

// cheapest is Algorithm 2 at μ = 0. wholeSlot says that x is 1 whatever the candidate.
func (r *Request) cheapest(wholeSlot bool, idleW float64) choice {
	menu, link := r.Menu, r.Menu.link
	best, least := choice{}, math.Inf(1)
	for i := range menu.offers {
		o := &menu.offers[i]
		if !o.feasible(r.NoiseRise) {
			continue
		}
		rateBPS := menu.candidateOf(o).RateBPS
		if short := rateBPS < r.DemandBPS; short && (best.fastest != nil || link.spec.Rules.DropOnOutage) {
			break
		}
		if !wholeSlot && link.vduW[1] >= least*rateBPS { // c is at least the vDU's part, so no slower one can win
			break
		}
		if best.fastest == nil {
			best.fastest = o
		}
		costW := menu.costW(o, r.NoiseRise)
		score := costW / rateBPS
		if wholeSlot && link.spec.Rules.BitsPerJoule {
			score = (idleW + costW) / rateBPS
		} else if wholeSlot {
			score = costW
		}
		if score < least {
			best.offer, best.costW, least = o, costW, score
		}
	}
	return best
}

// cut gives everyone the fastest candidate, and returns the level at which Σ min(need, level) = 1.
func (s *Sharer) cut(requests []Request) float64 {
	s.needs = s.needs[:0]
	for i := range requests {
		s.choices[i].offer = s.choices[i].fastest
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
		load += r.need(next.offer) - r.need(c.offer)
		c.offer, c.costW, s.price = next.offer, next.costW, next.price
		s.upgrades[0] = r.nextUpgrade(next.request, *c)
		heap.Fix(&s.upgrades, 0)
	}
}

// nextUpgrade finds the least μ at which (c + μ)/R of a faster candidate equals that of the present one.
func (r *Request) nextUpgrade(request int, from choice) upgrade {
	next := upgrade{request: request, price: math.Inf(1)}
	if from.offer == nil {
		return next
	}
	menu := r.Menu
	fromBPS := menu.candidateOf(from.offer).RateBPS
	for i := range menu.offers {
		o := &menu.offers[i]
		rateBPS := menu.candidateOf(o).RateBPS
		if rateBPS <= fromBPS {
			break
		}
		if !o.feasible(r.NoiseRise) {
			continue
		}
		costW := menu.costW(o, r.NoiseRise)
		if price := (costW*fromBPS - from.costW*rateBPS) / (rateBPS - fromBPS); price < next.price {
			next.offer, next.costW, next.price = o, costW, price
		}
	}
	return next
}

func (s *Sharer) grant(link *Link, requests []Request, level float64) {
	var load float64
	for i, c := range s.choices {
		r, g := &requests[i], &s.grants[i]
		if c.offer == nil {
			*g = Grant{Outage: true}
			continue
		}
		g.Candidate, g.beta, g.fractions = r.Menu.candidateOf(c.offer), float64(c.offer.beta), r.Menu.fractionsOf(c.offer)
		g.Share, g.PowerW, g.EffectiveSNRLin = r.need(c.offer), float64(c.offer.powerW)*r.NoiseRise, g.Candidate.ThresholdLin
		g.ScheduledBPS, g.DeliveredBPS, g.Outage = r.DemandBPS, r.DemandBPS, false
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
	request      int
	offer        *offer
	costW, price float64
}

// upgrades is a heap of fixed size, the lowest price on top.
type upgrades []upgrade

func (u *upgrades) Len() int           { return len(*u) }
func (u *upgrades) Less(i, j int) bool { return (*u)[i].price < (*u)[j].price }
func (u *upgrades) Swap(i, j int)      { (*u)[i], (*u)[j] = (*u)[j], (*u)[i] }
func (*upgrades) Push(any)             { panic("unused") }
func (*upgrades) Pop() any             { panic("unused") }
