package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

// The bits of 8 symbols are moved as four pairs of 16 bytes. Pairs 0 and 2 share one register, 1 and 3 another.

// fourPairs returns the places of the pairs from a cursor on, and a function that moves it past them.
func fourPairs(cursor, qm reg.Register) (pairs [4]operand.Mem, advance func()) {
	next := cursor
	for i := range pairs {
		pairs[i], next = operand.Mem{Base: next}, build.GP64()
		build.LEAQ(operand.Mem{Base: pairs[i].Base, Index: qm, Scale: 2}, next)
	}
	return pairs, func() { build.MOVQ(next, cursor) }
}

func symbols(t vec.Target) {
	t.Func("symbols", "func(re, im []float32, bits []byte, byAxis, levels *[16]byte, qm int, halfSpacing float32)")
	re, im, bits, qm := vec.Base("re"), vec.Base("im"), vec.Base("bits"), vec.Param("qm")
	byAxis, levels := t.Repeat16(operand.Mem{Base: vec.Param("byAxis")}), t.Repeat16(operand.Mem{Base: vec.Param("levels")})
	halfSpacing := t.Scalar("halfSpacing")
	t.Loop(vec.Len("re"), func(at vec.At) {
		pairs, advance := fourPairs(bits, qm)
		var values [2]vec.Reg // re, re, im, im for each pair
		for i := range values {
			x := t.Repeat16(pairs[i])
			build.VINSERTI128(operand.U8(1), pairs[i+2], x, x)
			x = t.Apply(build.VPMADDUBSW, t.Apply(build.VPSHUFB, x, byAxis), t.Bits(0x08040201))
			label := t.Apply(build.VPMADDWD, x, t.Bits(0x00010001))
			level := t.Apply(build.VPSLLD, t.Apply(build.VPSHUFB, levels, label), operand.U8(24))
			values[i] = t.Mul(t.ToFloat(t.Apply(build.VPSRAD, level, operand.U8(24))), halfSpacing)
		}
		build.VMOVUPS(t.Apply(build.VUNPCKLPD, values[0], values[1]), at(re))
		build.VMOVUPS(t.Apply(build.VUNPCKHPD, values[0], values[1]), at(im))
		advance()
	})
	t.Return()
}

func pack(t vec.Target) {
	t.Func("pack", "func(out []byte, low, high []uint32, endToEnd *[16]byte, qm int)")
	out, lows, highs, qm := vec.Base("out"), vec.Base("low"), vec.Base("high"), vec.Param("qm")
	endToEnd := t.Repeat16(operand.Mem{Base: vec.Param("endToEnd")})
	t.Loop(vec.Len("low"), func(at vec.At) {
		pairs, advance := fourPairs(out, qm)
		low := t.Load(at(lows))
		both := [2]vec.Reg{t.Apply(build.VPUNPCKLDQ, low, at(highs)), t.Apply(build.VPUNPCKHDQ, low, at(highs))}
		for i := range both {
			both[i] = t.Xor(t.Apply(build.VPSHUFB, both[i], endToEnd), t.Bits(0x80808080))
			build.VMOVDQU(both[i].AsX(), pairs[i])
		}
		for i := range both {
			build.VEXTRACTI128(operand.U8(1), both[i], pairs[i+2])
		}
		advance()
	})
	t.Return()
}
