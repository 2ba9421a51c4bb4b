//go:build !noasm

package modem

import "example.org/vransim.git/phy/internal/isa"

func (m *Modem) kernelFor(set isa.Set) kernel {
	order := m.bitsPerSymbol/2 - 1
	switch set {
	case isa.AVX512:
		return [...]kernel{softBits2AVX512, softBits4AVX512, softBits6AVX512, softBits8AVX512}[order]
	case isa.AVX2:
		return [...]kernel{softBits2AVX2, softBits4AVX2, softBits6AVX2, softBits8AVX2}[order]
	default:
		return m.softBitsGo
	}
}
