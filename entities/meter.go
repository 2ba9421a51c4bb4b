package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
)

// meter integrates a draw that is constant between events, so its energy is an exact sum.
type meter struct {
	since               time.Duration // of the last change
	draw                power.Draw
	energyJ, amplifierJ float64 // of the present period
	earlierJ            float64
}

// set books the interval that ends now, then changes the draw.
func (m *meter) set(now time.Duration, draw power.Draw) {
	m.add(m.draw, (now - m.since).Seconds())
	m.since, m.draw = now, draw
}

// add books a draw for some time, on top of the one that is set.
func (m *meter) add(draw power.Draw, seconds float64) {
	m.energyJ += draw.TotalW * seconds
	m.amplifierJ += draw.AmplifierW * seconds
}

func (m *meter) sinceStartJ(now time.Duration) float64 {
	return m.earlierJ + m.energyJ + m.draw.TotalW*(now-m.since).Seconds()
}

// read returns the energy of the span that ends now, and starts the next.
func (m *meter) read(span Span, kind Kind, index int) EnergyRecord {
	m.set(span.Start+span.Duration, m.draw)
	record := EnergyRecord{Span: span, Kind: kind, Index: index, EnergyJ: m.energyJ, AmplifierJ: m.amplifierJ}
	m.earlierJ, m.energyJ, m.amplifierJ = m.earlierJ+m.energyJ, 0, 0
	return record
}
