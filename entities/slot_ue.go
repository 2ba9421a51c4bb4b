package entities

import (
	"math"
	"time"

	"example.org/vransim.git/entities/internal/traffic"
	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/coverage"
	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// session is a UE's state at slot fidelity. It follows the UE from one vDU to another.
type session struct {
	source traffic.Source
	queue  traffic.Queue
	flow   scheduler.Flow
	luck   sim.Stream // of its blocks
	turns  sim.Stream // of a full buffer

	rateBPS     float64 // of the source
	lastBPS     float64 // the last rate above 0, which policies see while the queue outlasts the demand
	lastAsked   time.Duration
	patience    time.Duration // for how long its bits may gather
	serving     []scheduler.Path
	legs        []scheduler.Leg
	moment      scheduler.Moment
	momentUntil time.Duration
	pricedUntil time.Duration // the flow's menu may stand in for a newer one

	step         service // what this step adds to the UE's and its vDU's
	countedUntil time.Duration
}

const endlessBits = 1 << 50

func newSession(n *network, person int) *session {
	own := func(name string) sim.Stream { return sim.NewStream(n.world.Seed, name).Named(n.world.People[person]) }
	s := &session{source: n.Slots.Traffic.newSource(own("packets")), queue: traffic.Queue{LimitBits: n.Slots.Traffic.BufferBits}, luck: own("blocks"), turns: own("turns")}
	if n.Slots.Traffic.Model == FullBuffer {
		s.queue.LimitBits = endlessBits
	}
	return s
}

// beginStep is move for a UE that has a queue.
func (u *ue) beginStep(n *network, surveyor *coverage.Surveyor) {
	s, now := u.session, n.present.start
	u.demandBPS = s.rateBPS
	u.move(n, n.present, surveyor)
	if spec := &n.Slots.Traffic; spec.Model == FullBuffer && u.demandBPS > 0 {
		u.demandBPS = s.takeTurn(now, u.demandBPS/spec.FullBPS) * spec.FullBPS
	}
	if u.demandBPS == 0 && s.rateBPS == 0 && s.queue.Bits() == 0 {
		return
	}
	s.rateBPS, s.momentUntil = u.demandBPS, 0
	if s.rateBPS > 0 {
		s.lastBPS, s.lastAsked = s.rateBPS, n.pacing.stepEnd
	}
	if u.vdu == nil {
		s.source.SetRate(now, 0)
	} else {
		s.source.SetRate(now, s.rateBPS)
	}
	switch {
	case s.queue.Bits() == 0:
	case u.vdu == nil || s.rateBPS == 0 && now-s.lastAsked >= n.Slots.Traffic.Linger:
		s.queue.Drop(s.queue.Arrived())
		s.flow.Abandon(s.queue.Arrived())
		u.service.count(&s.queue)
	default:
		u.demandBPS = s.lastBPS
	}
	u.demandBPS /= n.Slots.Grid.Yield() // policies reckon with slots that are all downlink and never fail
	s.patience = n.pacing.patience
	if spec := &n.Slots.Traffic; s.rateBPS*s.patience.Seconds() > float64(spec.BufferBits/2-spec.PacketBits) { // half the queue stays free
		s.patience = time.Duration(max(0, float64(spec.BufferBits/2-spec.PacketBits)) / max(s.rateBPS, 1) * 1e9)
	}
}

// takeTurn returns 1 for a share of each second, from a random point of it, and 0 for the rest.
func (s *session) takeTurn(now time.Duration, share float64) float64 {
	if _, phase := math.Modf(now.Seconds() + s.turns.At(uint64(now/time.Second)).Uniform()); phase < share {
		return 1
	}
	return 0
}

func (u *ue) endStep(n *network, now time.Duration, seconds float64) {
	s := u.session
	s.source.Fill(&s.queue, now)
	s.wait(n, now)
	s.step.count(&s.queue)
	s.step.ActiveS, s.step.OutageS = seconds, min(s.step.OutageS, seconds)
	u.service.merge(&s.step)
	u.vdu.service.merge(&s.step)
	for _, path := range s.serving {
		u.vdu.rus[path.RU].service.DemandBits += s.step.DemandBits
	}
	s.step = service{}
}

// wait counts the time up to now in which the UE had bits to come, and the part in which one was overdue.
func (s *session) wait(n *network, now time.Duration) {
	if now <= s.countedUntil || s.queue.Bits() == 0 && !s.saturated(n) {
		return
	}
	oldest := n.present.start
	if !s.saturated(n) {
		oldest = s.queue.Oldest()
	}
	s.step.BacklogS += (now - max(s.countedUntil, oldest)).Seconds()
	if overdue := max(s.countedUntil, oldest+n.Slots.Grid.Spec().DelayBudget+n.Slots.Fronthaul.Deadline); now > overdue && n.Slots.Traffic.Model != FullBuffer {
		s.step.OutageS += (now - overdue).Seconds()
	}
	s.countedUntil = now
}

func (s *session) hasUnsent() bool { return s.queue.Arrived() > s.flow.Sent() }

func (s *session) saturated(n *network) bool {
	return n.Slots.Traffic.Model == FullBuffer && s.rateBPS > 0
}

// insatiable says whether the UE is sent a block even if its queue is empty.
func (s *session) insatiable(n *network) bool {
	return s.saturated(n) || n.Link.Spec().Rules.FullShare && s.rateBPS > 0
}

// claim describes the UE to the dealer.
func (u *ue) claim(n *network, now time.Duration) scheduler.Claim {
	s := u.session
	claim := scheduler.Claim{Flow: &s.flow, Arrived: s.queue.Arrived(), MeanBPS: s.rateBPS, Saturated: s.saturated(n), NoiseRise: u.noiseRise}
	if claim.Saturated {
		claim.Arrived += endlessBits
	} else if s.hasUnsent() {
		claim.Waited = now - s.queue.ArrivalOf(s.flow.Sent())
	}
	return claim
}

// nextWork returns when the UE next gives its vDU a reason to send.
func (s *session) nextWork(n *network) time.Duration {
	next := s.source.Next() + s.patience
	switch {
	case s.insatiable(n):
		return 0
	case s.hasUnsent():
		next = s.queue.ArrivalOf(s.flow.Sent()) + s.patience
	}
	if slot := s.flow.RetrySlot(); slot != scheduler.Never {
		next = min(next, time.Duration(slot)*n.pacing.slotLength)
	}
	return next
}

// keepMoment finds the channel of the slot that starts now. One draw stands for as many slots as the UE's speed and
// the allowed error permit. It is a pure function of the person, the speed and the time, so all variants meet it.
func (u *ue) keepMoment(n *network, now time.Duration) {
	s, p := u.session, n.pacing
	if now < s.momentUntil {
		return
	}
	dopplerHz := channel.DopplerHz(max(u.place.SpeedMPS, p.Fading.LeastSpeedMPS), n.Map.Spec().Propagation.CarrierGHz)
	hold := p.slotLength * time.Duration(max(1, channel.HoldCycles(p.Fading.HoldError)/dopplerHz/p.slotLength.Seconds()))
	start := now - now%hold
	s.momentUntil = start + hold
	s.moment = scheduler.Moment{
		Key: n.world.air.drawKey(u.index, start), Track: n.world.air.fading[u.index].Key() | 1,
		Cycles: dopplerHz * (start + hold/2).Seconds(), LagCycles: dopplerHz * p.Fading.CSIAge.Seconds(),
	}
}

// receiveBlock books a transmission in the slot that starts now, and hands on the bits that it completes.
func (u *ue) receiveBlock(n *network, block *scheduler.Block, now time.Duration, late bool) {
	s, p := u.session, n.pacing
	if fresh := s.flow.Sent() - s.queue.Arrived(); fresh > 0 { // from a full buffer
		s.queue.Offer(now, fresh)
	}
	s.flow.Receive(block, p.Grid, &n.world.scratch[0].pricer, scheduler.Reception{Luck: s.luck.At(uint64(now)).Uniform(), Late: late})
	s.step.addBlock(block, p.slotLength.Seconds(), late)
	record := SlotRecord{
		Variant: n.index, UE: u.index, Time: now, MCS: block.Candidate.MCS, Rank: block.Candidate.Rank, Share: block.Share,
		PowerW: block.PowerW, EffectiveSNRLin: block.EffectiveSNRLin, Transmission: block.Transmission, Failed: !block.Decoded,
	}
	if block.Decoded {
		record.DeliveredBits = float64(block.DataBits)
	}
	if !late {
		n.world.Recorder.Slot(record)
	}

	received := now + p.Fronthaul.Deadline + p.slotLength
	for end, decoded, ok := s.flow.Release(); ok; end, decoded, ok = s.flow.Release() {
		if s.wait(n, received); decoded {
			s.queue.Deliver(end, received, &p.delays)
		} else {
			s.queue.Drop(end)
		}
	}
}
