//go:build !noasm

package coding

import "example.org/vransim.git/phy/internal/isa"

const vectorBytes = 32

// wholeVectors returns how many vectors of n bytes a kernel should take.
func wholeVectors(set isa.Set, n int) int {
	if set == isa.Off {
		return 0
	}
	return max(0, n/vectorBytes)
}

func unpackBitsVector(set isa.Set, dst, packed []byte) (packedDone int) {
	vectors := wholeVectors(set, len(dst))
	if vectors > 0 {
		unpackBitsAVX2(&dst[0], &packed[0], vectors)
	}
	return vectors * vectorBytes / 8
}

// spareSymbols covers the 12 bytes that the interleaver's kernels touch past their last symbol.
const spareSymbols = 6

func interleaveVector(set isa.Set, f, e []byte, qm int) (symbolsDone int) {
	symbols := len(e) / qm
	vectors := wholeVectors(set, symbols-spareSymbols)
	if vectors > 0 {
		var shuffle [16]byte // from words of one bit to a pair of symbols
		for b := range qm {
			shuffle[b], shuffle[qm+b] = byte(2*b), byte(2*b+1)
		}
		interleaveAVX2(&f[0], &e[0], &shuffle, qm, symbols, vectors)
	}
	return vectors * vectorBytes
}

func deinterleaveVector(set isa.Set, e, f []int8, qm int) (symbolsDone int) {
	symbols := len(f) / qm
	vectors := wholeVectors(set, symbols-spareSymbols)
	if vectors > 0 {
		var shuffle [16]byte // from a pair of symbols to words of one bit
		for b := range qm {
			shuffle[2*b], shuffle[2*b+1] = byte(b), byte(qm+b)
		}
		deinterleaveAVX2(&e[0], &f[0], &shuffle, qm, symbols, vectors)
	}
	return vectors * vectorBytes
}

func accumulateVector(set isa.Set, sum, llr []int8) (done int) {
	vectors := wholeVectors(set, len(sum))
	if vectors > 0 {
		accumulateAVX2(&sum[0], &llr[0], vectors)
	}
	return vectors * vectorBytes
}

func descrambleVector(set isa.Set, llr []int8, sequence []byte) (done int) {
	vectors := wholeVectors(set, len(llr))
	if vectors > 0 {
		descrambleAVX2(&llr[0], &sequence[0], vectors)
	}
	return vectors * vectorBytes
}
