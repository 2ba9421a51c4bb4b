package ldpc

import (
	"crypto/subtle"
	"math"
)

//go:generate go -C ../asmgen run ./ldpc -out ../ldpc/kernels_amd64.s -stubs ../ldpc/kernels_amd64.go -pkg ldpc

// LLRScale is the number of int8 units in one natural-log unit of an LLR.
const LLRScale = 6

// checkRule holds the constants of a check's update. The assembly reads it too.
type checkRule struct {
	correction [16]uint8 // f(x) ≈ ln(1 + exp(−x)), in int8 units
	maxMessage uint8
}

// newCheckRule returns the rule for a check of so many bits. The update ignores all but three of
// them, and so overrates a long check; moving f to the right makes up for that.
func newCheckRule(degree int) checkRule {
	rule, shift := checkRule{maxMessage: 45}, 0.0
	switch {
	case degree > 11:
		shift = 1.5
	case degree > 4:
		shift = 1
	}
	for i := range len(rule.correction) - 1 { // the last entry serves all larger x
		rule.correction[i] = uint8(math.Round(LLRScale * math.Log1p(math.Exp((shift-float64(i))/LLRScale))))
	}
	return rule
}

// boxPlus returns the magnitude of the LLR of the XOR of two bits, from theirs:
//
//	a ⊞ b = min(a, b) + f(a+b) − f(|a−b|).
func (r *checkRule) boxPlus(a, b int) int {
	const last = len(r.correction) - 1
	return min(a, b) + int(r.correction[min(a+b, last)]) - int(r.correction[min(max(a-b, b-a), last)])
}

// Saturate clamps a sum of LLRs to int8.
func Saturate(x int) int8 { return int8(max(math.MinInt8, min(math.MaxInt8, x))) }

func magnitude(x int8) int { return max(int(x), -int(x)) }

// updateRowGo updates the Z checks of a row.
//
// A check takes from each bit its posterior less the check's previous message. Of the three least
// magnitudes m1 ≤ m2 ≤ m3 it answers the weakest bit with m2 ⊞ m3 and all others with m1 ⊞ m2 ⊞ m3,
// which is far closer to belief propagation than min-sum. The bit of the extension column is in no
// other check, so it gives its channel LLR and needs no answer.
//
// The message kept is the part of the answer that the saturating posterior took in. Taking the
// whole answer back later would wear down sure bits, and fail blocks well above the threshold.
func updateRowGo(y *layer, posterior, previous, extension []int8, z int) {
	type check struct {
		m1, m2, m3 uint8
		sign       int8
	}
	var storage [maxLiftingSize]check
	checks := storage[:z]
	for t, x := range extension[:z] {
		checks[t] = check{uint8(min(magnitude(x), math.MaxInt8)), math.MaxInt8, math.MaxInt8, x}
	}
	for e, load := range y.loads {
		bits, old, inputs := posterior[load:][:z], previous[e*z:][:z], y.messages[e*z:][:z]
		for t := range checks {
			c, q := &checks[t], Saturate(int(bits[t])-int(old[t]))
			a, m1, m2, m3 := magnitude(q), int(c.m1), int(c.m2), int(c.m3)
			c.m1, c.m2, c.m3 = uint8(min(m1, a)), uint8(min(m2, max(m1, a))), uint8(min(m3, max(m2, a)))
			c.sign ^= q
			inputs[t] = q
		}
	}
	for t := range checks { // m2 becomes the answer to the weakest bit, m3 that to the others
		c := &checks[t]
		toWeakest := y.rule.boxPlus(int(c.m2), int(c.m3))
		c.m2 = min(uint8(toWeakest), y.rule.maxMessage)
		c.m3 = min(uint8(y.rule.boxPlus(int(c.m1), toWeakest)), y.rule.maxMessage)
	}
	for e, home := range y.homes {
		bits, messages := posterior[home:][:2*z], y.messages[e*z:][:z]
		for t, c := range checks {
			q, answer := messages[t], int(c.m3)
			if weakest := int(c.m2); magnitude(q) == int(c.m1) {
				answer = weakest
			}
			negate := int(q^c.sign) >> 7
			sum := Saturate(int(q) + (answer ^ negate) - negate)
			messages[t], bits[t] = sum-q, sum
		}
		copy(bits[z:], bits[:z])
	}
}

// xorEdgesGo sets sum to the XOR of the runs of columns that start at loads.
func xorEdgesGo(sum, columns []byte, loads []uint16) {
	clear(sum)
	for _, load := range loads {
		subtle.XORBytes(sum, sum, columns[load:][:len(sum)])
	}
}

// signsCancelGo reports whether the signs of the posterior meet all z checks of a row.
func signsCancelGo(posterior []int8, loads []uint16, z int) bool {
	for t := range z {
		var sign int8
		for _, load := range loads {
			sign ^= posterior[int(load)+t]
		}
		if sign < 0 {
			return false
		}
	}
	return true
}

// packSignsGo packs the sign bits of 8·len(dst) LLRs, top bit first.
func packSignsGo(dst []byte, llr []int8) {
	for i := range dst {
		var b byte
		for _, x := range llr[8*i:][:8] {
			b = b<<1 | byte(x)>>7
		}
		dst[i] = b
	}
}
