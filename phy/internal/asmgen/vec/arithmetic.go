package vec

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// Apply returns a fresh register that holds "a instruction b", for any instruction of two sources.
func (t Target) Apply(instruction func(...operand.Op), a Reg, b operand.Op) Reg {
	r := t.New()
	instruction(b, a, r)
	return r
}

// Add returns a + b.
func (t Target) Add(a Reg, b operand.Op) Reg { return t.Apply(build.VADDPS, a, b) }

// Sub returns a − b.
func (t Target) Sub(a Reg, b operand.Op) Reg { return t.Apply(build.VSUBPS, a, b) }

// Mul returns a b.
func (t Target) Mul(a Reg, b operand.Op) Reg { return t.Apply(build.VMULPS, a, b) }

// Div returns a / b.
func (t Target) Div(a Reg, b operand.Op) Reg { return t.Apply(build.VDIVPS, a, b) }

// Max returns the greater of a and b.
func (t Target) Max(a Reg, b operand.Op) Reg { return t.Apply(build.VMAXPS, a, b) }

// Min returns the lesser of a and b.
func (t Target) Min(a Reg, b operand.Op) Reg { return t.Apply(build.VMINPS, a, b) }

// Xor returns the bitwise a ^ b.
func (t Target) Xor(a Reg, b operand.Op) Reg { return t.Apply(build.VXORPS, a, b) }

// Sqrt returns √a.
func (t Target) Sqrt(a Reg) Reg {
	r := t.New()
	build.VSQRTPS(a, r)
	return r
}

// ToFloat converts signed integers.
func (t Target) ToFloat(a Reg) Reg {
	r := t.New()
	build.VCVTDQ2PS(a, r)
	return r
}

// MulAdd does sum += a b.
func (Target) MulAdd(sum, a Reg, b operand.Op) { build.VFMADD231PS(b, a, sum) }

// MulSub does sum −= a b.
func (Target) MulSub(sum, a Reg, b operand.Op) { build.VFNMADD231PS(b, a, sum) }

// Accumulate does sum += a.
func (Target) Accumulate(sum Reg, a operand.Op) { build.VADDPS(a, sum, sum) }

// AccumulateWherePositive does sum += a in the lanes where test > 0.
func (t Target) AccumulateWherePositive(sum, a, test Reg) {
	const greater = operand.U8(0x1e)
	if t.Lanes == 16 {
		mask := build.K()
		build.VCMPPS(greater, t.Float(0), test, mask)
		build.VADDPS(a, sum, mask, sum)
		return
	}
	mask := t.New()
	build.VCMPPS(greater, t.Float(0), test, mask)
	t.Accumulate(sum, t.Apply(build.VANDPS, mask, a))
}

// Polynomial returns Σ c[i] x^i by Horner's rule.
func (t Target) Polynomial(x Reg, c ...float64) Reg {
	p := t.Load(t.Float(c[len(c)-1]))
	for i := len(c) - 2; i >= 0; i-- {
		build.VFMADD213PS(t.Float(c[i]), x, p)
	}
	return p
}

// Exp2 returns 2^x for x < 127, and 0 from −126.5 down: 2^round(x) times a Taylor series in the rest.
func (t Target) Exp2(x Reg) Reg {
	const round = 3<<22 + 127 // adding it leaves the biased exponent in the low bits
	x = t.Max(x, t.Float(-127))
	exponent := t.Add(x, t.Float(round))
	rest := t.Sub(x, t.Sub(exponent, t.Float(round)))
	series := []float64{1}
	for n := 1; n <= 6; n++ {
		series = append(series, series[n-1]*math.Ln2/float64(n))
	}
	return t.Mul(t.Polynomial(rest, series...), t.Apply(build.VPSLLD, exponent, operand.U8(23)))
}

// Log2 returns log2 x for normal x > 0. With x = 2^e m, √½ ≤ m < √2, it is e + 2 artanh((m−1)/(m+1)) / ln 2.
func (t Target) Log2(x Reg) Reg {
	exponent := t.Apply(build.VPSRAD, t.Apply(build.VPSUBD, x, t.Float(math.Sqrt2/2)), operand.U8(23))
	m := t.Apply(build.VPSUBD, x, t.Apply(build.VPSLLD, exponent, operand.U8(23)))
	z := t.Div(t.Sub(m, t.Float(1)), t.Add(m, t.Float(1)))
	const c = 2 / math.Ln2
	log := t.ToFloat(exponent)
	t.MulAdd(log, z, t.Polynomial(t.Mul(z, z), c, c/3, c/5, c/7))
	return log
}
