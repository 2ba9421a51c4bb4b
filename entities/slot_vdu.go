package entities

import (
	"time"

	"example.org/vransim.git/entities/internal/traffic"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// burst is a vDU's state at slot fidelity.
type burst struct {
	draining  bool // it has begun to send, and goes on until every queue is empty
	dealer    scheduler.Dealer
	claims    []scheduler.Claim
	claimants []*ue
}

// scheduleWork sets the vDU's next slot, unless that belongs to a later step.
func (v *vdu) scheduleWork(from time.Duration) {
	n, next := v.network, traffic.Never
	if v.draining && len(v.ues) > 0 {
		next = from
	}
	for i := 0; i < len(v.ues) && next > from; i++ {
		next = min(next, v.ues[i].session.nextWork(n))
	}
	if next = n.pacing.slotFrom(max(next, from)); next < n.pacing.stepEnd {
		n.world.kernel.Schedule(next, phasePropose, (*slotProposal)(v))
	}
}

// slotProposal is the event at which a vDU wakes the RUs of each UE that has work, and asks for its channel.
type slotProposal vdu

func (p *slotProposal) Handle(now time.Duration) error {
	v := (*vdu)(p)
	n := v.network
	slot := int64(now / n.pacing.slotLength)
	downlink := n.Slots.Grid.Symbols(slot) > 0
	v.claims, v.claimants = v.claims[:0], v.claimants[:0]
	for _, u := range v.ues {
		s := u.session
		s.source.Fill(&s.queue, now)
		if work := s.hasUnsent() || s.insatiable(n) || s.flow.RetrySlot() <= slot; !work || !v.wakeLegs(s, now) || !downlink {
			continue
		}
		u.keepMoment(n, now)
		claim := u.claim(n, now)
		claim.Stale = n.world.sounding.ask(n, u, now)
		v.claims, v.claimants = append(v.claims, claim), append(v.claimants, u)
	}
	n.world.kernel.Schedule(now, phaseCommit, (*slotCommitment)(v))
	return nil
}

// wakeLegs wakes the UE's serving RUs and lists those that are up. It says whether the first is: the UE waits for
// that one alone.
func (v *vdu) wakeLegs(s *session, now time.Duration) bool {
	waiting := false
	s.legs = s.legs[:0]
	for _, path := range s.serving {
		switch r := v.rus[path.RU]; {
		case r.mode == power.Sleep:
		case r.timeline.Wake(now):
			leg := v.cell.RUs[path.RU].Leg(path)
			leg.Mode = r.usableMode(now)
			s.legs = append(s.legs, leg)
		default:
			waiting = waiting || len(s.legs) == 0
		}
	}
	return !waiting && len(s.legs) > 0
}

// slotCommitment is the event at which a vDU deals a slot's PRBs and sends the blocks.
type slotCommitment vdu

func (c *slotCommitment) Handle(now time.Duration) error {
	v := (*vdu)(c)
	if len(v.claims) > 0 {
		v.send(now)
	}
	v.draining = false
	for i := 0; i < len(v.ues) && !v.draining; i++ {
		v.draining = v.ues[i].session.hasUnsent()
	}
	v.scheduleWork(now + v.network.pacing.slotLength)
	return nil
}

func (v *vdu) send(now time.Duration) {
	n := v.network
	slot := int64(now / n.pacing.slotLength)
	if n.Link.Spec().Rules.BitsPerJoule {
		v.reckonIdle()
	}
	blocks, symbols := v.dealer.Deal(n.Slots.Grid, slot, v.claims, v.idleW), n.Slots.Grid.Symbols(slot)
	var layers float64
	for i := range blocks {
		t := transmission{grant: &blocks[i].Grant, legs: v.claimants[blocks[i].Claim].session.legs}
		layers += t.layers()
		v.fronthaul.load(&t)
	}
	v.meter.add(power.Draw{TotalW: n.power.VDUW(layers) - n.power.VDUW(0)}, n.pacing.slotLength.Seconds()*float64(symbols)/nr.SymbolsPerSlot)
	if v.fronthaul.carrySlot(n, now, symbols) {
		v.service.LateSlots++
	}
	for i := range blocks {
		block, u, late := &blocks[i], v.claimants[blocks[i].Claim], false
		for _, leg := range u.session.legs {
			late = late || v.fronthaul.links[leg.RU].late
		}
		u.receiveBlock(n, block, now, late)
		for _, leg := range u.session.legs {
			if r := v.rus[leg.RU]; block.Decoded {
				r.service.DeliveredBits += float64(block.DataBits)
			} else if retry := u.session.flow.RetrySlot(); retry != scheduler.Never {
				r.timeline.StayUp(time.Duration(retry) * n.pacing.slotLength)
			}
		}
	}
}
