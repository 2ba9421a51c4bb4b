package coding

import (
	"encoding/binary"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/ldpc"
)

//go:generate go -C ../asmgen run ./ldpc -coding -out ../coding/kernels_amd64.s -stubs ../coding/kernels_amd64.go -pkg coding

// Each function here lets a vector kernel do as much as it can, and does the rest in plain Go.

// spreadBits returns the bits of b one to a byte, the top bit in the lowest.
func spreadBits(b byte) uint64 { return uint64(b) * 0x8040201008040201 >> 7 & 0x0101010101010101 }

// unpackBits writes packed bits one to a byte, top bit first.
func unpackBits(set isa.Set, dst, packed []byte) {
	dst = dst[:8*len(packed)]
	for i := unpackBitsVector(set, dst, packed); i < len(packed); i++ {
		binary.LittleEndian.PutUint64(dst[8*i:], spreadBits(packed[i]))
	}
}

// interleave sets f[i + j·qm] = e[i·len(e)/qm + j] (TS 38.212, 5.4.2.2).
func interleave(set isa.Set, f, e []byte, qm int) {
	f = f[:len(e)]
	symbols, done := len(e)/qm, interleaveVector(set, f, e, qm)
	for i := range qm {
		for j := done; j < symbols; j++ {
			f[i+j*qm] = e[i*symbols+j]
		}
	}
}

// deinterleave undoes interleave.
func deinterleave(set isa.Set, e, f []int8, qm int) {
	e = e[:len(f)]
	symbols, done := len(f)/qm, deinterleaveVector(set, e, f, qm)
	for i := range qm {
		for j := done; j < symbols; j++ {
			e[i*symbols+j] = f[i+j*qm]
		}
	}
}

// accumulate adds the start of llr to sum, saturating.
func accumulate(set isa.Set, sum, llr []int8) {
	llr = llr[:len(sum)]
	for i := accumulateVector(set, sum, llr); i < len(sum); i++ {
		sum[i] = ldpc.Saturate(int(sum[i]) + int(llr[i]))
	}
}

func descramble(set isa.Set, llr []int8, sequence []byte) {
	for i := descrambleVector(set, llr, sequence); i < len(llr); i++ {
		llr[i] = ldpc.Saturate(int(llr[i]) * (1 - 2*int(sequence[i])))
	}
}
