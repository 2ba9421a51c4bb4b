// Package modem maps bits to QAM symbols and noisy symbols to soft bits.
package modem

import (
	"encoding/binary"
	"math"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/simd"
)

// Padding is how many elements past those in use every slice given to a Modem must hold: it works in whole vectors.
const Padding = 9 * simd.Block

// Symbols are complex values with their two parts apart.
type Symbols struct{ Re, Im []float32 }

// NewSymbols returns room for n symbols and the padding.
func NewSymbols(n int) Symbols {
	return Symbols{Re: make([]float32, simd.Padded(n)+Padding), Im: make([]float32, simd.Padded(n)+Padding)}
}

// From returns the symbols from index i on.
func (s Symbols) From(i int) Symbols { return Symbols{Re: s.Re[i:], Im: s.Im[i:]} }

// Modem is the QAM of TS 38.211, 5.1, at one order. It is not safe for concurrent use.
type Modem struct {
	bitsPerSymbol int
	halfSpacing   float32         // d: the levels of an axis are ±d, ±3d, …
	points        [256][2]float32 // by a byte whose bit i is the symbol's bit i, whatever its higher bits are
	llrScale      float32
	kernels
	low, high [chunkSymbols]uint32
}

// New returns a modem of 2, 4, 6 or 8 bits per symbol whose soft bits are llrScale times the natural LLR.
func New(bitsPerSymbol int, llrScale float32, set isa.Set) *Modem {
	m := &Modem{bitsPerSymbol: bitsPerSymbol, llrScale: llrScale}
	m.halfSpacing = float32(math.Sqrt(1.5 / float64(int(1)<<bitsPerSymbol-1)))
	for label := range m.points {
		for axis := range 2 {
			m.points[label][axis] = float32(m.level(label>>axis, 2)) * m.halfSpacing
		}
	}
	m.kernels = m.kernelsFor(set)
	return m
}

// level returns an axis's odd multiple of d from its bits, which lie step places apart in label.
func (m *Modem) level(label, step int) (level int) {
	for bit, weight := m.bitsPerSymbol/2-1, 1; bit >= 0; bit, weight = bit-1, 2*weight {
		level = (1 - 2*(label>>(step*bit)&1)) * (weight - level)
	}
	return level
}

// Map writes n symbols of unit mean power from bits, one to a byte.
func (m *Modem) Map(dst Symbols, bits []byte, n int) {
	padded := simd.Padded(n)
	m.symbols(dst.Re[:padded], dst.Im[:padded], bits[:n*m.bitsPerSymbol+Padding])
}

func (m *Modem) symbolsGo(re, im []float32, bits []byte) {
	const gather = 0x0102040810204080 // moves the low bit of byte i to bit 56 + i
	for i := range re {
		point := &m.points[binary.LittleEndian.Uint64(bits[i*m.bitsPerSymbol:])*gather>>56]
		re[i], im[i] = point[0], point[1]
	}
}
