package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// transmission is what a vDU sends to one UE in one slot.
type transmission struct {
	grant   *scheduler.Grant
	legs    []scheduler.Leg
	seconds float64 // that the slot stands for
}

// layers returns x r.
func (t *transmission) layers() float64 { return t.grant.Share * float64(t.grant.Candidate.Rank) }

// fronthaulSwitch joins a vDU to the links of its RUs.
type fronthaulSwitch struct {
	model power.Model
	links []link // by port
	meter meter

	// At slot fidelity.
	trunk  wire
	loaded []*link // in the slot at hand
}

// forward copies a transmission to the link of each serving RU.
func (s *fronthaulSwitch) forward(t *transmission) {
	for i, leg := range t.legs {
		s.links[leg.RU].carry(t, t.grant.RadiatedW(i))
	}
}

// settle books the draw of the slot that starts now, and has the links and their RUs do so.
func (s *fronthaulSwitch) settle(now time.Duration) {
	s.meter.set(now, power.Draw{TotalW: s.model.SwitchW()})
	for i := range s.links {
		s.links[i].settle(now, s.model)
	}
}

// link is the fibre to one RU. It is down while that sleeps.
type link struct {
	ru     *ru
	layers float64 // Σ x r of this slot
	meter  meter
	ports
}

func (l *link) carry(t *transmission, radiatedW float64) {
	l.layers += t.layers()
	l.ru.transmit(t, radiatedW)
}

func (l *link) settle(now time.Duration, model power.Model) {
	l.meter.set(now, power.Draw{TotalW: l.drawW(model)})
	l.layers = 0
	l.ru.settle(now)
}

func (l *link) drawW(model power.Model) float64 {
	if l.ru.mode == power.Sleep {
		return 0
	}
	return model.LinkW(l.layers)
}
