package entities

import (
	"time"

	"example.org/vransim.git/phy/power"
)

// meter integrates a draw that is constant between events, so its energy is an exact sum.
type meter struct {
	since               time.Duration // of the last change
	draw                power.Draw
	energyJ, amplifierJ float64
}

// set books the interval that ends now, then changes the draw.
func (m *meter) set(now time.Duration, draw power.Draw) {
	seconds := (now - m.since).Seconds()
	m.energyJ += m.draw.TotalW * seconds
	m.amplifierJ += m.draw.AmplifierW * seconds
	m.since, m.draw = now, draw
}

// read returns the energy of the span that ends now, and starts the next.
func (m *meter) read(span Span, kind Kind, index int) EnergyRecord {
	m.set(span.Start+span.Duration, m.draw)
	record := EnergyRecord{Span: span, Kind: kind, Index: index, EnergyJ: m.energyJ, AmplifierJ: m.amplifierJ}
	m.energyJ, m.amplifierJ = 0, 0
	return record
}
