package scheduler

import (
	"math"
	"time"
)

// leastEnergy asks Algorithm 2 for each UE's candidate and share, at the rate that keeps up with its traffic and
// clears its queue in time. UEs then take turns in proportion to their shares, which keeps blocks large.
func (d *Dealer) leastEnergy(idleW float64) {
	d.requests = d.requests[:0]
	for i := range d.bids {
		d.requests = append(d.requests, d.request(&d.bids[i]))
	}
	grants, load := d.sharer.Share(d.requests, idleW), math.SmallestNonzeroFloat64
	for i := range grants {
		if chosen := d.sharer.choices[i].offer; chosen != nil {
			d.bids[i].candidate = int(chosen.candidate)
		} else { // it can power only part of the band
			r, candidate := &d.requests[i], d.bids[i].candidate
			grants[i].Share = min(r.DemandBPS/d.rateBPS(candidate), 1/(float64(r.Menu.offerOf(candidate).strain)*r.NoiseRise), 1/float64(len(grants)))
		}
		load += grants[i].Share
	}
	const mostCredit = 4 // what a UE could not use does not pile up
	free := float64(d.prbsLeft) / float64(d.grid.spec.Carrier.PRBs)
	for i := range d.bids {
		f := d.claims[d.bids[i].claim].Flow
		f.credit = min(max(f.credit+free*grants[i].Share/load, -mostCredit), mostCredit)
		d.bids[i].priority = f.credit
	}
}

func (d *Dealer) request(b *bid) Request {
	c, demandBPS := &d.claims[b.claim], d.rateBPS(b.candidate)
	if !c.Saturated {
		left := max(d.grid.deadline-c.Waited, d.grid.spec.Carrier.Slot())
		demandBPS = min(demandBPS, max(c.MeanBPS, float64(c.Arrived-c.Flow.sent)/left.Seconds(), 1)/d.grid.yield)
	}
	return Request{Menu: &c.Flow.menu, DemandBPS: demandBPS, NoiseRise: c.NoiseRise * b.offset}
}

func (d *Dealer) roundRobin() {
	for i := range d.bids {
		d.bids[i].priority = float64(d.slot - d.claims[d.bids[i].claim].Flow.servedIn)
	}
}

func (d *Dealer) proportionalFair() {
	for i := range d.bids {
		d.bids[i].priority = d.fairness(&d.bids[i])
	}
}

// fairness returns a bid's rate over its UE's recent rate. For a stale one it is the most that any channel could give.
func (d *Dealer) fairness(b *bid) float64 {
	c, rateBPS := &d.claims[b.claim], d.rateBPS(d.grid.link.byRate[0])
	if !c.Stale {
		rateBPS = d.rateBPS(b.candidate) * min(1, 1/(float64(c.Flow.menu.offerOf(b.candidate).strain)*c.NoiseRise*b.offset))
	}
	return rateBPS / (1 + d.recentBits(c.Flow))
}

// recentBits returns what a flow was sent, each block weighted by exp(−its age / 100 ms).
func (d *Dealer) recentBits(f *Flow) float64 {
	const memory = 100 * time.Millisecond
	return f.recentBits * math.Exp(-float64(d.slot-f.servedIn)*float64(d.grid.spec.Carrier.Slot())/float64(memory))
}
