//go:build !noasm

package modem

import "example.org/vransim.git/phy/internal/isa"

func (m *Modem) kernelsFor(set isa.Set) kernels {
	if set == isa.Off {
		return m.plainKernels()
	}
	qm := m.bitsPerSymbol
	softBits := [...]softBitsKernel{softBits2AVX2, softBits4AVX2, softBits6AVX2, softBits8AVX2}
	if set == isa.AVX512 {
		softBits = [...]softBitsKernel{softBits2AVX512, softBits4AVX512, softBits6AVX512, softBits8AVX512}
	}

	// The shuffles act on a pair of symbols.
	var byAxis, endToEnd, levels [16]byte
	for i := range byAxis {
		byAxis[i], levels[i] = 0x80, byte(m.level(i, 1)) // 0x80 shuffles in a zero
	}
	for i := range 2 * qm {
		symbol, bit := i/qm, i%qm
		byAxis[8*(bit%2)+4*symbol+bit/2], endToEnd[i] = byte(i), byte(8*symbol+bit)
	}
	return kernels{
		symbols:  func(re, im []float32, bits []byte) { symbolsAVX2(re, im, bits, &byAxis, &levels, qm, m.halfSpacing) },
		softBits: softBits[qm/2-1],
		pack:     func(out []byte, low, high []uint32) { packAVX2(out, low, high, &endToEnd, qm) },
	}
}
