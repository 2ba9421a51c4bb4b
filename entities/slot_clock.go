package entities

import (
	"errors"
	"time"

	"example.org/vransim.git/entities/internal/sleep"
	"example.org/vransim.git/entities/internal/traffic"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// At slot fidelity a network has two rates. At each step it does what a sampled slot does up to the policy's
// decision. Inside a step, each vDU has an event for every slot in which it has work.

// pacing is a network's state at slot fidelity.
type pacing struct {
	*SlotSpec
	slotLength    time.Duration
	downlinkShare float64       // of the time
	patience      time.Duration // for how long a vDU lets bits gather
	sleepRules    sleep.Rules
	delays        traffic.Delays

	step    slot
	stepEnd time.Duration
}

func (n *network) startPacing() {
	s, grid := n.Slots, n.Slots.Grid.Spec()
	p := &pacing{SlotSpec: s, slotLength: grid.Carrier.Slot()}
	p.sleepRules = sleep.Rules{Deepest: s.Sleep.Deepest, LightAfter: s.Sleep.LightAfter, DeepAfter: s.Sleep.DeepAfter, Slot: p.slotLength, SSBPeriod: s.Sleep.SSBPeriod}
	for slot := range int64(len(grid.Pattern)) {
		p.downlinkShare += float64(s.Grid.Symbols(slot)) / float64(nr.SymbolsPerSlot*len(grid.Pattern))
	}
	wake := [...]time.Duration{power.LightSleep: s.Sleep.Ladder.Light.Time / 2, power.DeepSleep: s.Sleep.Ladder.Deep.Time / 2}
	onePacket := time.Duration(float64(s.Traffic.PacketBits) / (s.Traffic.FullBPS * s.Grid.Yield() / 2) * 1e9) // at half the highest rate
	p.patience = max(0, s.Grid.Patience()-wake[s.Sleep.Deepest]-onePacket)
	n.pacing, n.present = p, &p.step
	for i := range n.ues {
		n.ues[i].session = newSession(n, i)
	}
	for _, v := range n.vdus {
		v.dealer.Refresh = func(claim int) { n.world.sounding.price(0, n, v.claimants[claim]) }
		v.meter.set(n.world.Start, power.Draw{TotalW: n.power.VDUW(0)})
		v.fronthaul.meter.set(n.world.Start, power.Draw{TotalW: n.power.SwitchW()})
	}
}

func (w *world) refuseSeers() error {
	for _, n := range w.networks {
		if _, ok := n.vdus[0].policy.(scheduler.Seer); ok {
			return errors.New("a policy that foresees its slots needs sampled fidelity")
		}
	}
	return nil
}

// slotFrom returns the start of the first slot that does not start before a time.
func (p *pacing) slotFrom(t time.Duration) time.Duration {
	return (t + p.slotLength - 1) / p.slotLength * p.slotLength
}

// periodTick is the world's clock at slot fidelity, at the start of each period and at the end of the run.
type periodTick world

func (t *periodTick) Handle(now time.Duration) error {
	w := (*world)(t)
	if now > w.Start {
		for _, n := range w.networks {
			n.endStep(now)
		}
		w.closePeriod(now)
	}
	if err := w.Recorder.Reached(now); err != nil || w.period.duration == 0 {
		return err
	}
	for _, n := range w.networks {
		n.beginStep(now)
	}
	w.kernel.Schedule(now+w.period.duration, phaseClock, t)
	return nil
}

// stepTick is a network's clock inside a period.
type stepTick network

func (t *stepTick) Handle(now time.Duration) error {
	n := (*network)(t)
	n.endStep(now)
	n.beginStep(now)
	return n.world.Recorder.Reached(now)
}

// beginStep cuts a step short at a boundary. Positions and demand are still those of the whole step's middle, so
// that variants meet the same traffic whatever their control periods.
func (n *network) beginStep(now time.Duration) {
	w, p := n.world, n.pacing
	n.scheduleControl(now)
	whole := n.stepAround(now)
	p.stepEnd = min(whole+p.Step, n.nextBoundary())
	p.step = slot{start: now, seconds: (p.stepEnd - now).Seconds(), lookedAt: whole + (min(whole+p.Step, w.period.end())-whole)/2}
	if w.Hold {
		p.step.lookedAt = w.period.start
	}
	w.kernel.Schedule(now, phasePropose, (*stepPlan)(n))
}

// stepAround returns the start of the whole step that holds a time of this period.
func (n *network) stepAround(t time.Duration) time.Duration {
	return t - (t-n.world.period.start)%n.pacing.Step
}

func (n *network) nextBoundary() time.Duration {
	return min(n.pacing.slotFrom(n.nextControl), n.world.period.end())
}

// stepPlan is the event after the policies' decisions. It starts the slots of the step.
type stepPlan network

func (s *stepPlan) Handle(now time.Duration) error {
	n := (*network)(s)
	if quietUntil := n.quietUntil(); quietUntil > n.pacing.stepEnd { // the steps in which nobody asks for anything are one
		n.pacing.stepEnd = min(max(n.pacing.stepEnd, n.stepAround(quietUntil)), n.nextBoundary())
	}
	for _, v := range n.vdus {
		for i, u := range v.ues {
			u.session.serving = append(u.session.serving[:0], v.cell.UEs[i].Serving...)
		}
		v.scheduleWork(now)
	}
	if n.pacing.stepEnd < n.world.period.end() {
		n.world.kernel.Schedule(n.pacing.stepEnd, phaseClock, (*stepTick)(n))
	}
	return nil
}

// quietUntil returns a time before which no UE has demand or a queue.
func (n *network) quietUntil() time.Duration {
	until := traffic.Never
	for i := range n.ues {
		if n.ues[i].demandBPS > 0 {
			return 0
		}
		until = min(until, n.ues[i].quietUntil)
	}
	return until
}

// endStep brings every ledger and meter up to now. What the RUs radiated in the mean of this step's downlink time
// is the interference of the next.
func (n *network) endStep(now time.Duration) {
	seconds := (now - n.pacing.step.start).Seconds()
	for _, v := range n.vdus {
		for _, u := range v.ues {
			u.endStep(n, now, seconds)
		}
		n.vduRadiatedW[v.index] = 0
		for port, r := range v.rus {
			l := &v.fronthaul.links[port]
			l.bookRest(n, now)
			l.lowerPorts()
			n.radiatedW[r.index], r.radiatedJ = r.radiatedJ/(seconds*n.pacing.downlinkShare), 0
			n.vduRadiatedW[v.index] += n.radiatedW[r.index]
		}
	}
}
