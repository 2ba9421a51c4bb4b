package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// ru is one radio unit.
type ru struct {
	index int // in the network
	vdu   *vdu
	port  int // its place among the vDU's RUs
	key   uint64
	power.Hardware
	model      power.RUModel
	controller *scheduler.Controller

	mode          power.Mode
	mustStayAwake bool
	silent        power.Draw // in this mode
	added         power.Draw // to that, by this slot's transmissions

	meter       meter
	highestMode power.Mode // of the period
	service     ledger
	rest
}

func newRU(n *network, index int) ru {
	spec := n.RUs[index]
	return ru{
		index: index, key: sim.NewStream(n.world.Seed, "ru").Named(spec.ID).Key(), Hardware: spec.Hardware,
		model: n.power, controller: scheduler.NewController(n.Thresholds),
	}
}

func (r *ru) setMode(mode power.Mode) {
	r.mode, r.highestMode = mode, max(r.highestMode, mode)
	r.silent = r.model.RU(power.RUState{Hardware: r.Hardware, Mode: mode})
}

// transmit sends on the whole band for a share of the time.
func (r *ru) transmit(t *transmission, radiatedW float64) {
	draw := r.model.RU(power.RUState{Hardware: r.Hardware, Mode: r.mode, BandShare: 1, RadiatedW: radiatedW})
	r.added.TotalW += t.grant.Share * (draw.TotalW - r.silent.TotalW)
	r.added.AmplifierW += t.grant.Share * (draw.AmplifierW - r.silent.AmplifierW)
	r.service.DeliveredBits += t.grant.DeliveredBPS * t.seconds
	r.service.BusyS += t.grant.Share * t.seconds
}

// settle books the draw of the slot that starts now.
func (r *ru) settle(now time.Duration) {
	r.meter.set(now, power.Draw{TotalW: r.silent.TotalW + r.added.TotalW, AmplifierW: r.silent.AmplifierW + r.added.AmplifierW})
	r.added = power.Draw{}
}

func (r *ru) read(span Span) EnergyRecord {
	record := r.meter.read(span, KindRU, r.index)
	record.Mode, record.CrossoverBPS = r.highestMode, r.controller.CrossoverBPS()
	served := r.service.read(span, r.index)
	record.DemandBits, record.DeliveredBits = served.DemandBits, served.DeliveredBits
	record.WakeUps = r.wakeUps
	r.highestMode, r.wakeUps = power.Sleep, 0
	return record
}
