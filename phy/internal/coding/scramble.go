package coding

import (
	"crypto/subtle"
	"encoding/binary"
	"math/bits"

	"example.org/vransim.git/phy/internal/isa"
)

// goldStep is how many bits the Gold generator yields at once.
const goldStep = 56

// goldState holds the next 62 bits of x1 and of x2, the earliest on top.
type goldState struct{ x1, x2 uint64 }

// feedback returns the XOR of each register's taps, set spacing bits apart. Spacing 1 gives the
// bits from 31 on. Over GF(2) a sequence also obeys the square of its polynomial, so spacing 2
// gives the bits from 62 on.
func (s goldState) feedback(spacing int) (f1, f2 uint64) {
	return s.x1 ^ s.x1<<(3*spacing), s.x2 ^ s.x2<<spacing ^ s.x2<<(2*spacing) ^ s.x2<<(3*spacing)
}

func newGoldState(cInit uint32) goldState {
	s := goldState{1 << 63, bits.Reverse64(uint64(cInit << 1 >> 1))}
	for n := range 31 {
		f1, f2 := s.feedback(1)
		bit := uint64(1) << (63 - n)
		s = goldState{s.x1 | f1&bit>>31, s.x2 | f2&bit>>31}
	}
	const discarded, step = 1600, 50
	for range discarded / step {
		s = s.advance(step)
	}
	return s
}

// advance drops n ≤ goldStep bits.
func (s goldState) advance(n int) goldState {
	f1, f2 := s.feedback(2)
	return goldState{s.x1<<n | f1>>(64-n)<<2, s.x2<<n | f2>>(64-n)<<2}
}

// Gold fills dst with the sequence c(n) of TS 38.211, 5.2.1, one bit a byte.
func Gold(dst []byte, cInit uint32) {
	const stepBytes, batchBytes = goldStep / 8, 32 * goldStep / 8
	var packed [batchBytes + 1]byte
	for s := newGoldState(cInit); len(dst) > 0; {
		n := min(len(dst), 8*batchBytes)
		for i := 0; 8*i < n; i += stepBytes {
			binary.BigEndian.PutUint64(packed[i:], s.x1^s.x2)
			s = s.advance(goldStep)
		}
		unpackBits(isa.Active(), dst, packed[:n/8])
		for i := n &^ 7; i < n; i++ {
			dst[i] = packed[i/8] >> (7 - i%8) & 1
		}
		dst = dst[n:]
	}
}

// ScramblingInit returns c_init of the PDSCH's first codeword (TS 38.211, 7.3.1.1).
func ScramblingInit(rnti, scramblingID int) uint32 { return uint32(rnti<<15 + scramblingID) }

// Scramble XORs the start of a sequence onto codedBits, both one bit a byte.
func Scramble(codedBits, sequence []byte) {
	subtle.XORBytes(codedBits, codedBits, sequence[:len(codedBits)])
}

// Descramble negates each LLR whose bit of the sequence is 1; −128 becomes 127.
func Descramble(llr []int8, sequence []byte) {
	descramble(isa.Active(), llr, sequence[:len(llr)])
}
