package modem

import (
	"encoding/binary"
	"math"
	"unsafe"

	"example.org/vransim.git/phy/internal/simd"
)

const (
	chunkSymbols = 1024 // a multiple of every vector width, small enough to stay in the first cache
	maxLLR       = 127
	llrBias      = 128 // added to a soft bit while it is packed, so that no byte borrows from its neighbour
)

// Demap writes the max-log soft bits, positive for 0, of n symbols received as amplitude × x + noise.
// The noise has unit power, so amplitude is the root of each symbol's SNR; zero gives soft bits of zero.
func (m *Modem) Demap(llr []int8, x, noise Symbols, amplitude []float32, n int) {
	out := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(llr))), len(llr)) //nolint:gosec // the same bytes, unsigned
	for from := 0; from < n; from += chunkSymbols {
		count := simd.Padded(min(chunkSymbols, n-from))
		to := from + count
		m.softBits(m.low[:], m.high[:], amplitude[from:to], x.Re[from:to], x.Im[from:to], noise.Re[from:to], noise.Im[from:to],
			m.halfSpacing, m.llrScale)
		m.pack(out[from*m.bitsPerSymbol:to*m.bitsPerSymbol+simd.Block], m.low[:count], m.high[:count])
	}
}

// packGo lays the symbols' soft bits end to end, and takes off their bias. Each store runs into the next symbol's
// place, which the next store overwrites.
func (m *Modem) packGo(out []byte, lows, highs []uint32) {
	for i, low := range lows {
		binary.LittleEndian.PutUint64(out[i*m.bitsPerSymbol:], (uint64(low)|uint64(highs[i])<<32)^llrBias*0x0101010101010101)
	}
}

// softBitsGo writes the biased soft bits of each symbol, 0 to 3 in low and 4 to 7 in high.
//
// On one axis with levels ±d, ±3d, … ±(2M−1)d, the max-log LLR of the sign bit at y is 4d sign(y) Σ_{i<M} max(|y| − 2id, 0).
// Gray labels mirror, so the next bit is the sign bit of M/2 levels at Md − |y|.
func (m *Modem) softBitsGo(low, high []uint32, amplitudes, xRe, xIm, noiseRe, noiseIm []float32, halfSpacing, llrScale float32) {
	for i, amplitude := range amplitudes {
		d := float32(amplitude * halfSpacing)
		gain := d * (4 * llrScale)
		var word uint64
		for axis, y := range [2]float32{float32(amplitude*xRe[i]) + noiseRe[i], float32(amplitude*xIm[i]) + noiseIm[i]} {
			for bit, levels := axis, 1<<(m.bitsPerSymbol/2-1); levels > 0; bit, levels = bit+2, levels/2 {
				size := math.Float32frombits(math.Float32bits(y) &^ (1 << 31))
				sum := size
				for rest, left := size-2*d, levels-1; rest > 0 && left > 0; rest, left = rest-2*d, left-1 {
					sum += rest
				}
				soft := math.RoundToEven(math.Copysign(float64(min(sum*gain, maxLLR)), float64(y)))
				word |= uint64(soft+llrBias) << (8 * bit)
				y = float32(float32(levels)*d) - size
			}
		}
		low[i], high[i] = uint32(word), uint32(word>>32)
	}
}
