package ofdm

import (
	"math"

	"example.org/vransim.git/phy/internal/coding"
)

// DMRS is a type 1, single-symbol demodulation reference signal (TS 38.211, 7.4.1.1).
type DMRS struct {
	Slot, Symbol int // n_s within the frame, and l
	ID, Choice   int // N_ID and n_SCID
}

// seed returns c_init.
func (d DMRS) seed() uint32 {
	return (uint32(SymbolsPerSlot*d.Slot+d.Symbol+1)*uint32(2*d.ID+1)<<17 + uint32(2*d.ID+d.Choice)) &^ (1 << 31)
}

// sequence returns r(0) to r(n−1).
func (d DMRS) sequence(n int) []complex128 {
	c, r := make([]byte, 2*n), make([]complex128, n)
	coding.Gold(c, d.seed())
	for m := range r {
		r[m] = complex(1-2*float64(c[2*m]), 1-2*float64(c[2*m+1])) / math.Sqrt2
	}
	return r
}

// Port returns the symbol of antenna port 1000 + port. Both CDM groups are free of data, so it is 3 dB above the data.
func (d DMRS) Port(port, subcarriers int) []complex128 {
	symbol := make([]complex128, subcarriers)
	for m, r := range d.sequence(subcarriers / 2) {
		symbol[2*m+port/2] = r * complex(math.Sqrt2*float64(1-2*(port&m&1)), 0)
	}
	return symbol
}
