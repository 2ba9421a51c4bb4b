//go:build !noasm

package peak

import "example.org/vransim.git/phy/internal/isa"

func loopOf(set isa.Set, mix Mix) func(rounds int) {
	return map[isa.Set]map[Mix]func(int){
		isa.AVX2:   {Fused: fusedAVX2, Floats: floatsAVX2, Bytes: bytesAVX2},
		isa.AVX512: {Fused: fusedAVX512, Floats: floatsAVX512, Bytes: bytesAVX512},
	}[set][mix]
}
