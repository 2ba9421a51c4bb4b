package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// network is the actors of one variant.
type network struct {
	Variant
	world *world
	index int
	power power.Model

	vdus []*vdu
	rus  []ru
	ues  []ue

	pacing  *pacing // nil at sampled fidelity
	present *slot   // the sampled slot, or the step

	alike       []*network // the earlier ones whose surveys find the same
	enclosures  sim.Stream
	observedAt  time.Duration
	nextControl time.Duration
	boundary    bool // a control period starts with this slot

	// What the other vDUs' UEs hear: the mean power of each RU, and of each vDU's RUs together.
	radiatedW, vduRadiatedW []float64
	heardW                  []float64 // both, one after the other
}

func newNetwork(w *world, index int) *network {
	v := w.Variants[index]
	n := &network{
		Variant: v, world: w, index: index, power: v.Link.Spec().Power,
		rus: make([]ru, len(v.RUs)), ues: make([]ue, len(w.People)),
		enclosures: sim.NewStream(w.Seed, "enclosure"), nextControl: w.Start, present: &w.slot,
	}
	for i, antenna := range v.Map.Spec().RUs {
		for len(n.vdus) <= antenna.Group {
			n.vdus = append(n.vdus, newVDU(n, len(n.vdus)))
		}
		n.rus[i] = newRU(n, i)
		n.vdus[antenna.Group].connect(&n.rus[i])
	}
	n.heardW = make([]float64, len(n.rus)+len(n.vdus))
	n.radiatedW, n.vduRadiatedW = n.heardW[:len(n.rus)], n.heardW[len(n.rus):]
	n.Interference = n.Interference && len(n.vdus) > 1
	for _, earlier := range w.networks {
		if n.surveysLike(earlier) {
			n.alike = append(n.alike, earlier)
		}
	}
	for i := range n.ues {
		n.ues[i].index = i
	}
	if n.Slots != nil {
		n.startPacing()
	}
	return n
}

// scheduleControl has the UEs move and the policies decide.
func (n *network) scheduleControl(now time.Duration) {
	if n.boundary = now >= n.nextControl; n.boundary {
		n.nextControl = now + n.ControlPeriod - (now-n.world.Start)%n.ControlPeriod
	}
	kernel := n.world.kernel
	kernel.Schedule(now, phaseMove, (*movement)(n))
	for _, v := range n.vdus {
		kernel.Schedule(now, phaseControl, (*control)(v))
	}
}

func (n *network) scheduleSlot(now time.Duration) {
	n.scheduleControl(now)
	for _, v := range n.vdus {
		n.world.kernel.Schedule(now, phasePropose, (*proposal)(v))
		n.world.kernel.Schedule(now, phaseCommit, (*commitment)(v))
	}
}

// movement is the event that moves a network's UEs.
type movement network

func (m *movement) Handle(now time.Duration) error {
	n := (*network)(m)
	n.world.pool.Run(m, len(n.ues), 256)
	for _, v := range n.vdus {
		v.ues = v.ues[:0]
	}
	for i := range n.rus {
		n.rus[i].mustStayAwake = false
	}
	for i := range n.ues {
		if u := &n.ues[i]; u.demandBPS > 0 && u.vdu != nil {
			u.vdu.ues = append(u.vdu.ues, u)
			u.nearest.mustStayAwake, u.vdu.rus[u.paths[0].RU].mustStayAwake = true, true
		}
	}
	n.observe(now)
	if _, ok := n.vdus[0].policy.(scheduler.Seer); ok && n.boundary {
		n.foresee()
	}
	return nil
}

func (m *movement) Do(worker, i int) {
	if u, surveyor := &m.ues[i], &m.world.scratch[worker].surveyor; u.session != nil {
		u.beginStep((*network)(m), surveyor)
	} else {
		u.move((*network)(m), m.present, surveyor)
	}
}

// report closes a period.
func (n *network) report(span Span) {
	recorder := n.world.Recorder
	for _, v := range n.vdus {
		recorder.Energy(v.meter.read(span, KindVDU, v.index))
		recorder.Energy(v.fronthaul.meter.read(span, KindSwitch, v.index))
		recorder.VDU(v.service.read(span, v.index))
	}
	for i := range n.rus {
		r := &n.rus[i]
		record := r.vdu.fronthaul.links[r.port].meter.read(span, KindLink, i)
		record.Mode = r.highestMode
		recorder.Energy(record)
		recorder.Energy(r.read(span))
	}
	for i := range n.ues {
		record := n.ues[i].service.read(span, i)
		if n.pacing != nil {
			record.QueuedBits, record.Delays = float64(n.ues[i].session.queue.Bits()), &n.pacing.delays
		}
		recorder.UE(record)
	}
}
