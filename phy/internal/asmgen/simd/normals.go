package main

import (
	"math"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func normals(t vec.Target) {
	t.Func("normals", "func(re, im []float32, start, radiusKey, angleKey uint32)")
	re, im := vec.Base("re"), vec.Base("im")
	counter := t.Apply(build.VPADDD, t.Scalar("start"), t.Table("laneIndex", func(i int) uint32 { return uint32(i) }))
	radiusKey, angleKey := t.Scalar("radiusKey"), t.Scalar("angleKey")
	fold := func(x vec.Reg, by operand.U8) vec.Reg { return t.Xor(x, t.Apply(build.VPSRLD, x, by)) }
	hash := func(x vec.Reg) vec.Reg {
		x = t.Apply(build.VPMULLD, fold(x, 16), t.Bits(0x85ebca6b))
		return fold(t.Apply(build.VPMULLD, fold(x, 13), t.Bits(0xc2b2ae35)), 16)
	}
	t.Loop(vec.Len("re"), func(at vec.At) {
		seed := hash(counter)
		radiusBits, angleBits := hash(t.Xor(seed, radiusKey)), hash(t.Apply(build.VPADDD, seed, angleKey))
		odd := t.Apply(build.VORPS, t.Apply(build.VPSRLD, radiusBits, operand.U8(1)), t.Bits(1))
		radius := t.Sqrt(t.Mul(t.Log2(t.Mul(t.ToFloat(odd), t.Float(0x1p-31))), t.Float(-math.Ln2)))
		radius = t.Xor(radius, t.Apply(build.VPSLLD, radiusBits, operand.U8(31)))
		angle := t.Mul(t.ToFloat(angleBits), t.Float(math.Pi*0x1p-32))
		square := t.Mul(angle, angle)
		cos := t.Polynomial(square, 1, -1./2, 1./24, -1./720, 1./40320, -1./3628800)
		sin := t.Mul(angle, t.Polynomial(square, 1, -1./6, 1./120, -1./5040, 1./362880, -1./39916800))
		build.VMOVUPS(t.Mul(radius, cos), at(re))
		build.VMOVUPS(t.Mul(radius, sin), at(im))
		build.VPADDD(t.Bits(uint32(t.Lanes)), counter, counter)
	})
	t.Return()
}
