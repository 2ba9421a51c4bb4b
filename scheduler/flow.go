package scheduler

import (
	"math"
	"slices"

	"example.org/vransim.git/phy/channel"
)

// Flow is what a vDU keeps about one UE at slot fidelity: its channel, its HARQ processes and its outer loop.
// The UE's bits are numbered from 0 in the order of their arrival. The zero value is ready.
type Flow struct {
	menu     Menu
	measured []measurement // on the menu's channel

	sent      int64     // bits before this have been in a block
	processes []process // in the order of their bits, from the first that is not released
	offsetDB  float64   // of the outer loop

	credit     float64 // in slots, under LeastEnergy
	recentBits float64 // an exponential sum up to servedIn
	servedIn   int64
}

// process is a transport block on its way.
type process struct {
	from, to        int64 // its bits
	candidate       int
	format          *format
	prbs, symbols   int
	transmissions   int
	luck            float64 // it decodes once its BLER falls to this
	bestLin, sumLin float64 // of its transmissions' effective SNRs
	dueIn           int64   // the slot from which it may be sent again
	decoded, over   bool
}

// measurement is the effective SNR that the true channel gave a candidate at some boost on the menu's power.
type measurement struct {
	candidate     int
	boost, snrLin float64
}

// Never is the slot of something that is not due.
const Never = math.MaxInt64

// Priced says whether the flow's menu is that of these legs at this moment.
func (f *Flow) Priced(link *Link, legs []Leg, moment Moment) bool {
	return f.menu.moment == moment && f.menu.Matches(link, legs)
}

// Covers says whether the flow's menu has every candidate that it could be dealt at a noise rise.
func (f *Flow) Covers(noiseRise float64) bool { return f.menu.Covers(noiseRise * f.offset()) }

func (f *Flow) offset() float64 { return channel.FromDB(f.offsetDB) }

// Price makes the flow's menu, so that it covers a noise rise. If twin is not nil, it is a flow that is priced for
// the same legs and moment, and may spare the work.
func (f *Flow) Price(pricer *Pricer, link *Link, legs []Leg, moment Moment, noiseRise float64, twin *Flow) {
	const room = 1.25 // for the outer loop; whole powers of 2 let more twins agree
	mostRise := link.prunableRise(math.Exp2(math.Ceil(math.Log2(room * noiseRise * f.offset()))))
	if f.measured = f.measured[:0]; twin != nil && twin.menu.mostRise == mostRise {
		f.menu.Set(&twin.menu)
	} else {
		pricer.fill(&f.menu, link, link.spec.Fading, legs, moment, mostRise)
	}
	if slices.ContainsFunc(f.processes, f.leftOut) {
		pricer.fill(&f.menu, link, link.spec.Fading, legs, moment, math.Inf(1))
	}
}

// leftOut says whether a block may be sent again with a candidate that the menu has not priced.
func (f *Flow) leftOut(p process) bool {
	return !p.over && f.menu.allows(p.candidate) && f.menu.places[p.candidate] == absent
}

// Sent returns the first bit that has been in no block.
func (f *Flow) Sent() int64 { return f.sent }

// RetrySlot returns the first slot in which a block may be sent again, or Never.
func (f *Flow) RetrySlot() int64 {
	slot := int64(Never)
	for i := range f.processes {
		if p := &f.processes[i]; !p.over {
			slot = min(slot, p.dueIn)
		}
	}
	return slot
}

// Reception is a transmission as the UE meets it.
type Reception struct {
	Luck float64 // uniform in [0, 1)
	Late bool    // it missed the fronthaul's deadline, and never went on the air
}

// Receive decides the fate of a block that was dealt to the flow in this slot, and fills in its results.
func (f *Flow) Receive(block *Block, grid *Grid, pricer *Pricer, reception Reception) {
	p := &f.processes[block.process]
	if p.transmissions++; p.transmissions == 1 {
		p.luck = reception.Luck
	}
	if !reception.Late {
		block.EffectiveSNRLin = f.effectiveSNR(pricer, p.candidate, block.boost)
		p.bestLin, p.sumLin = max(p.bestLin, block.EffectiveSNRLin), p.sumLin+block.EffectiveSNRLin
		if curve := p.format.curve; curve != nil {
			p.decoded = curve.BLER(p.bestLin, p.sumLin) <= p.luck
		} else {
			p.decoded = grid.link.clearsStep(block.Candidate, p.sumLin)
		}
		if p.transmissions == 1 {
			f.adapt(&grid.spec, p)
		}
	}
	p.over, p.dueIn = p.decoded || p.transmissions == grid.spec.Transmissions, grid.feedbackSlot(f.servedIn)
	block.Transmission, block.Decoded = p.transmissions, p.decoded
}

// effectiveSNR takes the effective SNR as proportional to the power within 0.5 dB of where it was worked out, and
// everywhere if the vDU knows the channel.
func (f *Flow) effectiveSNR(pricer *Pricer, candidate int, boost float64) float64 {
	m := &f.menu
	c := &m.link.candidates[candidate]
	if !m.link.spec.Impairments.Misleading() && m.moment.LagCycles == 0 {
		return c.ThresholdLin * boost
	}
	const near = 1.122
	for _, known := range f.measured {
		if known.candidate == candidate && boost < known.boost*near && known.boost < boost*near {
			return known.snrLin * boost / known.boost
		}
	}
	snrLin := pricer.trueSNR(m, m.moment, c, float64(m.offerOf(candidate).beta), boost)
	f.measured = append(f.measured, measurement{candidate, boost, snrLin})
	return snrLin
}

// adapt is the outer loop. Its steps up and down balance when the target's share of first transmissions fails.
// Under a step there is nothing to gain below the threshold.
func (f *Flow) adapt(spec *GridSpec, first *process) {
	const leastDB, mostDB = -30, 30
	switch {
	case !first.decoded:
		f.offsetDB = min(f.offsetDB+spec.OuterLoopStepDB, mostDB)
	case first.format.curve != nil || f.offsetDB > 0:
		f.offsetDB = max(f.offsetDB-spec.OuterLoopStepDB*spec.TargetBLER/(1-spec.TargetBLER), leastDB)
		if first.format.curve == nil {
			f.offsetDB = max(f.offsetDB, 0)
		}
	}
}

// Release hands on the next run of bits whose fate is final, in order: those before end, which were either all
// decoded or all given up. It reports false if there is none.
func (f *Flow) Release() (end int64, decoded, ok bool) {
	if len(f.processes) == 0 || !f.processes[0].over {
		return 0, false, false
	}
	end, decoded = f.processes[0].to, f.processes[0].decoded
	f.processes = slices.Delete(f.processes, 0, 1)
	return end, decoded, true
}

// Abandon forgets every block, and goes on from a bit.
func (f *Flow) Abandon(next int64) { f.processes, f.sent = f.processes[:0], next }

// rewind takes back a process and all after it, so that their bits go into new blocks.
func (f *Flow) rewind(process int) {
	f.processes, f.sent = f.processes[:process], f.processes[process].from
}
