package scheduler

import (
	"math"
	"time"
)

// Claim is a UE's state at the start of a slot.
type Claim struct {
	Flow      *Flow         // priced with at least one leg, and covering the noise rise
	Stale     bool          // it was priced for an earlier slot's channel
	Arrived   int64         // bits before this are there to be sent
	Waited    time.Duration // by the first of them that has not been
	MeanBPS   float64       // of its traffic
	Saturated bool          // it takes all that it can get
	NoiseRise float64
}

// Block is one transmission of a transport block. Its PRBs are spread over the band, so the menu's wideband figures
// hold for it. Share is its part of the PRBs.
type Block struct {
	Grant
	Claim          int
	Bits, DataBits int64 // with and without padding

	// Flow.Receive sets these, and the effective SNR.
	Transmission int // from 1
	Decoded      bool

	process int
	boost   float64 // on the menu's power, interference apart
}

// Dealer deals the PRBs of one vDU's slots. Its zero value is ready. It allocates nothing once warm, and is not
// safe for concurrent use.
type Dealer struct {
	// Refresh prices the flow of a stale claim. It is called only for UEs that could be sent a block.
	Refresh func(claim int)

	grid    *Grid
	slot    int64
	symbols int
	claims  []Claim

	prbsLeft int
	turns    int       // how many bids were tried
	usedW    []float64 // by RU
	blocks   []Block
	bids     []bid
	requests []Request
	sharer   Sharer
}

// bid is a UE's wish for a new block.
type bid struct {
	claim, candidate int
	offset           float64 // of the outer loop, as a ratio
	priority         float64
	withdrawn        bool // no candidate satisfies it, and the rules drop it
}

// Deal returns the blocks of a slot that has downlink symbols, valid until the next call. Each must be received
// before then. A UE gets at most one, and those that are sent again come first. idleW is as for Sharer.Share.
func (d *Dealer) Deal(grid *Grid, slot int64, claims []Claim, idleW float64) []Block {
	d.grid, d.slot, d.symbols, d.claims = grid, slot, grid.Symbols(slot), claims
	d.prbsLeft, d.blocks, d.bids = grid.spec.Carrier.PRBs, d.blocks[:0], d.bids[:0]
	clear(d.usedW)
	for i := range claims {
		c := &claims[i]
		offset := c.Flow.offset()
		if !d.retry(i, offset) && (c.Arrived > c.Flow.sent || grid.link.spec.Rules.FullShare) {
			d.bid(i, offset)
		}
	}
	switch grid.spec.Discipline {
	case LeastEnergy:
		d.leastEnergy(idleW)
	case RoundRobin:
		d.roundRobin()
	case ProportionalFair:
		d.proportionalFair()
	}
	for d.turns = 0; d.turns < len(d.bids) && d.prbsLeft > 0; {
		b := first(d.bids[d.turns:])
		if d.claims[b.claim].Stale {
			d.revise(b)
			continue
		}
		if d.turns++; !b.withdrawn {
			d.open(b)
		}
	}
	return d.blocks
}

// Round returns how many slots like the last it takes to give every UE that waits a turn.
func (d *Dealer) Round() int { return len(d.bids) / max(d.turns, 1) }

// first moves the bid of highest priority to the front. That beats sorting, as few get a turn where many wait.
func first(bids []bid) *bid {
	best := 0
	for i := range bids {
		if b := &bids[i]; b.priority > bids[best].priority || b.priority == bids[best].priority && b.claim < bids[best].claim {
			best = i
		}
	}
	bids[0], bids[best] = bids[best], bids[0]
	return &bids[0]
}

func (d *Dealer) refresh(claim int) {
	if c := &d.claims[claim]; c.Stale {
		d.Refresh(claim)
		c.Stale = false
	}
}

// revise makes a stale bid again on the present channel, once its turn has come.
func (d *Dealer) revise(b *bid) {
	d.refresh(b.claim)
	d.aim(b)
	switch d.grid.spec.Discipline {
	case LeastEnergy:
		request := d.request(b)
		if chosen := d.sharer.chooseAgain(&request); chosen != nil {
			b.candidate = int(chosen.candidate)
		}
	case ProportionalFair:
		b.priority = d.fairness(b)
	case RoundRobin:
	}
}

// retry sends a UE's first block that is due again, with as much of the power that it needs as is left.
func (d *Dealer) retry(claim int, offset float64) bool {
	c := &d.claims[claim]
	for i := range c.Flow.processes {
		p := &c.Flow.processes[i]
		if p.over || p.dueIn > d.slot {
			continue
		}
		if d.refresh(claim); !c.Flow.menu.allows(p.candidate) { // its rank is no longer to be had
			c.Flow.rewind(i)
			return false
		}
		prbs := p.prbs
		if p.symbols != d.symbols {
			prbs = prbsFor(d.grid.formatsOf(p.candidate, d.symbols), p.format.bits)
		}
		if boost := min(offset*p.format.boost, d.headroom(c, p.candidate)/float64(prbs)); prbs <= d.prbsLeft && boost > 0 {
			d.send(claim, i, prbs, boost)
			return true
		}
	}
	return false
}

func (d *Dealer) bid(claim int, offset float64) {
	b := bid{claim: claim, offset: offset}
	if d.aim(&b); !b.withdrawn || d.claims[claim].Stale {
		d.bids = append(d.bids, b)
	}
}

// aim gives a bid the fastest candidate that its UE can afford on the whole band. One that can afford none gets
// the most robust, on as many PRBs as its RUs can power.
func (d *Dealer) aim(b *bid) {
	c, link, affordable := &d.claims[b.claim], d.grid.link, false
	for i := 0; i < len(c.Flow.menu.offers) && !affordable; i++ {
		o := &c.Flow.menu.offers[i]
		b.candidate, affordable = int(o.candidate), o.feasible(c.NoiseRise*b.offset)
	}
	satisfied := affordable && (c.Saturated || d.rateBPS(b.candidate)*d.grid.yield >= c.MeanBPS)
	b.withdrawn = link.spec.Rules.DropOnOutage && !satisfied
}

func (d *Dealer) rateBPS(candidate int) float64 { return d.grid.link.candidates[candidate].RateBPS }

// open gives a UE a new block on the PRBs that its bits need, as far as PRBs and power are left.
func (d *Dealer) open(b *bid) {
	c := &d.claims[b.claim]
	f, formats, headroom := c.Flow, d.grid.formatsOf(b.candidate, d.symbols), d.headroom(c, b.candidate)
	prbs := d.prbsLeft
	if !d.grid.link.spec.Rules.FullShare {
		prbs = min(prbs, prbsFor(formats, c.Arrived-f.sent))
	}
	for prbs > 1 && float64(prbs)*b.offset*formats[prbs].boost > headroom {
		prbs = max(1, min(prbs-1, int(headroom/(b.offset*formats[prbs].boost))))
	}
	chosen := &formats[prbs]
	if chosen.bits == 0 || !(headroom >= min(b.offset, 1)*chosen.boost) {
		return
	}
	to := min(c.Arrived, f.sent+chosen.bits)
	f.processes = append(f.processes, process{from: f.sent, to: to, candidate: b.candidate, format: chosen, prbs: prbs, symbols: d.symbols})
	f.sent = to
	d.send(b.claim, len(f.processes)-1, prbs, min(b.offset*chosen.boost, headroom/float64(prbs)))
}

// headroom returns on how many PRBs a candidate's power would bring the first of the UE's RUs to P_max.
func (d *Dealer) headroom(c *Claim, candidate int) float64 {
	menu, least := &c.Flow.menu, math.Inf(1)
	o := menu.offerOf(candidate)
	perPRBW := float64(o.powerW) * c.NoiseRise / float64(d.grid.spec.Carrier.PRBs)
	for i, fraction := range menu.fractionsOf(o) {
		leg := &menu.legs[i]
		for len(d.usedW) <= leg.RU {
			d.usedW = append(d.usedW, 0)
		}
		if fraction > 0 {
			least = min(least, (leg.MaxW-d.usedW[leg.RU])/(perPRBW*float64(fraction)))
		}
	}
	return least
}

func (d *Dealer) send(claim, process, prbs int, boost float64) {
	c := &d.claims[claim]
	f := c.Flow
	p := &f.processes[process]
	o := f.menu.offerOf(p.candidate)
	block := Block{Claim: claim, Bits: p.format.bits, DataBits: p.to - p.from, process: process, boost: boost}
	block.Candidate, block.fractions = &d.grid.link.candidates[p.candidate], f.menu.fractionsOf(o)
	block.Share, block.PowerW = float64(prbs)/float64(d.grid.spec.Carrier.PRBs), float64(o.powerW)*c.NoiseRise*boost
	for i := range f.menu.legs {
		d.usedW[f.menu.legs[i].RU] += block.Share * block.RadiatedW(i)
	}
	d.blocks, d.prbsLeft = append(d.blocks, block), d.prbsLeft-prbs

	f.recentBits, f.servedIn = d.recentBits(f)+float64(block.Bits), d.slot
	if f.credit -= block.Share; f.sent == c.Arrived && !c.Saturated && !d.grid.link.spec.Rules.FullShare {
		f.credit = 0
	}
}
