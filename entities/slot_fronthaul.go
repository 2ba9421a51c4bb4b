package entities

import (
	"time"

	"example.org/vransim.git/entities/internal/sleep"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
)

// wire sends one frame at a time, in the order in which they come.
type wire struct{ freeAt time.Duration }

// send returns when the last bit of a frame leaves.
func (w *wire) send(arrival, length time.Duration) time.Duration {
	w.freeAt = max(w.freeAt, arrival) + length
	return w.freeAt
}

// ports is a link's state at slot fidelity. It always has one port while its RU is not in deep sleep.
type ports struct {
	wire
	extra, usable float64       // further ports that draw power, and those of them that are up
	usableAt      time.Duration // when the rest will be
	mostNeeded    float64       // of them, in this step

	// The slot at hand.
	trunkTime, frameTime time.Duration // that one symbol takes
	late                 bool
}

// load adds a block to the slot of each of its legs.
func (s *fronthaulSwitch) load(t *transmission) {
	for i, leg := range t.legs {
		l := &s.links[leg.RU]
		if l.layers == 0 {
			s.loaded = append(s.loaded, l)
		}
		l.layers += t.layers()
		l.ru.sending.BandShare += t.grant.Share
		l.ru.sending.RadiatedW += t.grant.Share * t.grant.RadiatedW(i)
	}
}

// carrySlot takes each symbol to the RUs, as one frame for each, over the trunk and then the RU's own link. The
// switch discards a frame that would miss the deadline, and that RU loses the slot. It says whether any did.
func (s *fronthaulSwitch) carrySlot(n *network, now time.Duration, symbols int) (anyLate bool) {
	spec, slotLength := &n.Slots.Fronthaul, n.pacing.slotLength
	for _, l := range s.loaded {
		l.raisePorts(n, now)
		bitNS := l.layers * spec.LayerBPS * float64(slotLength) / nr.SymbolsPerSlot
		l.trunkTime, l.frameTime, l.late = time.Duration(bitNS/spec.TrunkBPS), time.Duration(bitNS/((1+l.usable)*spec.PortBPS)), false
	}
	for symbol := range time.Duration(symbols) {
		released := now + slotLength*symbol/nr.SymbolsPerSlot
		for _, l := range s.loaded {
			trunk, own := s.trunk, l.wire
			arrival := own.send(trunk.send(released, l.trunkTime), l.frameTime) + spec.Propagation
			if l.late = l.late || arrival > released+spec.Deadline; !l.late {
				s.trunk, l.wire = trunk, own
			}
		}
	}
	share := float64(symbols) / nr.SymbolsPerSlot
	for _, l := range s.loaded {
		l.meter.add(power.Draw{TotalW: spec.PortsW(0, l.layers)}, share*slotLength.Seconds())
		if !l.late {
			l.ru.transmitSlot(share, slotLength.Seconds())
		}
		l.layers, l.ru.sending, anyLate = 0, power.RUState{}, anyLate || l.late
	}
	s.loaded = s.loaded[:0]
	return anyLate
}

// raisePorts switches on the ports that this slot needs.
func (l *link) raisePorts(n *network, now time.Duration) {
	needed := n.Slots.Fronthaul.Ports(l.layers) - 1
	if l.mostNeeded = max(l.mostNeeded, needed); now >= l.usableAt {
		l.usable = l.extra
	}
	if needed > l.extra {
		l.bookRest(n, now)
		if l.extra, l.usableAt = needed, now+n.Slots.Fronthaul.PortWake; now >= l.usableAt {
			l.usable = l.extra
		}
	}
}

// lowerPorts switches off those that a whole step has not needed.
func (l *link) lowerPorts() {
	l.extra, l.usable, l.mostNeeded = l.mostNeeded, min(l.usable, l.mostNeeded), 0
}

// bookRest brings the meters of the link and its RU up to now.
func (l *link) bookRest(n *network, now time.Duration) {
	r := l.ru
	r.timeline.Advance(now)
	account := r.timeline.Account
	r.timeline.Account = sleep.Account{}
	r.meter.energyJ += account.EnergyJ
	r.meter.amplifierJ += account.AmplifierJ
	r.wakeUps += account.WakeUps
	l.meter.add(power.Draw{TotalW: n.Slots.Fronthaul.PortsW(1+l.extra, 0)}, account.LinkUp.Seconds())
}
