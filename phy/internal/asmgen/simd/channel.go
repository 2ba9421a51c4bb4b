package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

const block = 16 // floats; simd.Block

func synthesize(t vec.Target) {
	t.Func("synthesize", "func(h, basis, tapsRe, tapsIm []float32, stride, half, taps int)")
	param := func(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }
	stride, half, taps := param("stride"), param("half"), param("taps")
	basis := vec.Base("basis")
	tapsRe, tapsIm := vec.Planes("tapsRe", 2, taps), vec.Planes("tapsIm", 2, taps)
	up, down := vec.Base("h"), build.GP64()
	build.LEAQ(operand.Mem{Base: up, Index: half, Scale: 4}, up)
	build.MOVQ(up, down)
	build.SHLQ(operand.U8(2), stride)
	reverse := t.Table("reverse"+t.Name, func(i int) uint32 { return uint32(15-i) % uint32(t.Lanes) })

	build.Label("block")
	cursor := build.GP64()
	for part := range block / t.Lanes {
		var sums [2][4]vec.Reg // Σ re cos, Σ im sin, Σ im cos, Σ re sin
		for rx := range sums {
			sums[rx] = [4]vec.Reg{t.Zero(), t.Zero(), t.Zero(), t.Zero()}
		}
		tap, label := build.GP64(), fmt.Sprint("tap", part)
		build.XORQ(tap, tap)
		build.MOVQ(basis, cursor)
		build.Label(label)
		cos := t.Load(operand.Mem{Base: cursor, Disp: part * t.Bytes()})
		sin := t.Load(operand.Mem{Base: cursor, Disp: part*t.Bytes() + 4*block})
		for rx, sum := range sums {
			re := t.Broadcast(operand.Mem{Base: tapsRe[rx], Index: tap, Scale: 4})
			im := t.Broadcast(operand.Mem{Base: tapsIm[rx], Index: tap, Scale: 4})
			t.MulAdd(sum[0], re, cos)
			t.MulAdd(sum[1], im, sin)
			t.MulAdd(sum[2], im, cos)
			t.MulAdd(sum[3], re, sin)
		}
		build.ADDQ(operand.U32(8*block), cursor)
		build.INCQ(tap)
		build.CMPQ(tap, taps)
		build.JLT(operand.LabelRef(label))

		build.SUBQ(operand.U8(t.Bytes()), down)
		order, plane := t.Load(reverse), build.GP64()
		build.XORQ(plane, plane)
		store := func(above, below vec.Reg) {
			build.VMOVUPS(above, operand.Mem{Base: up, Index: plane, Scale: 1})
			build.VMOVUPS(t.Apply(build.VPERMPS, order, below), operand.Mem{Base: down, Index: plane, Scale: 1})
			build.ADDQ(stride, plane)
		}
		for _, sum := range sums {
			store(t.Add(sum[0], sum[1]), t.Sub(sum[0], sum[1]))
			store(t.Sub(sum[2], sum[3]), t.Add(sum[2], sum[3]))
		}
		build.ADDQ(operand.U8(t.Bytes()), up)
	}
	build.MOVQ(cursor, basis)
	build.SUBQ(operand.U8(block), half)
	build.JGT(operand.LabelRef("block"))
	t.Return()
}

// outer returns |h0|², |h1|² and the real and imaginary parts of h0 h1*.
func outer(t vec.Target, h []reg.Register, at vec.At) [4]vec.Reg {
	re0, im0, re1, im1 := t.Load(at(h[0])), t.Load(at(h[1])), t.Load(at(h[2])), t.Load(at(h[3]))
	w := [4]vec.Reg{t.Mul(re0, re0), t.Mul(re1, re1), t.Mul(re0, re1), t.Mul(im0, re1)}
	t.MulAdd(w[0], im0, im0)
	t.MulAdd(w[1], im1, im1)
	t.MulAdd(w[2], im0, im1)
	t.MulSub(w[3], re0, im1)
	return w
}

// planeLength returns the length of each of the 2^shift planes in a slice parameter.
func planeLength(name string, shift operand.U8) reg.Register {
	n := vec.Len(name)
	build.SHRQ(shift, n)
	return n
}

func responsePlanes() []reg.Register {
	return vec.Planes("h", 4, build.Load(build.Param("stride"), build.GP64()))
}

func addOuter(t vec.Target) {
	t.Func("addOuter", "func(gram, h []float32, stride int, gain float32)")
	n := planeLength("gram", 2)
	gram, h, gain := vec.Planes("gram", 4, n), responsePlanes(), t.Scalar("gain")
	t.Loop(n, func(at vec.At) {
		for i, w := range outer(t, h, at) {
			build.VFMADD213PS(at(gram[i]), gain, w)
			build.VMOVUPS(w, at(gram[i]))
		}
	})
	t.Return()
}

func eigen(t vec.Target) {
	t.Func("eigen", "func(values, gram []float32)")
	n := planeLength("gram", 2)
	values, gram := vec.Planes("values", 2, n), vec.Planes("gram", 4, n)
	t.Loop(n, func(at vec.At) {
		a, re, im := t.Load(at(gram[0])), t.Load(at(gram[2])), t.Load(at(gram[3]))
		mean, skew := t.Mul(t.Add(a, at(gram[1])), t.Float(0.5)), t.Mul(t.Sub(a, at(gram[1])), t.Float(0.5))
		square := t.Load(t.Float(0x1p-120))
		for _, part := range []vec.Reg{skew, re, im} {
			t.MulAdd(square, part, part)
		}
		radius := t.Sqrt(square)
		large := t.Add(mean, radius)
		build.VMOVUPS(large, at(values[0]))
		build.VMOVUPS(t.Max(t.Sub(mean, radius), t.Mul(large, t.Float(0x1p-24))), at(values[1]))
		inverse := t.Div(t.Load(t.Float(1)), radius)
		build.VMOVUPS(t.Mul(t.Mul(skew, inverse), t.Float(0.5)), at(gram[0]))
		build.VMOVUPS(t.Mul(re, inverse), at(gram[2]))
		build.VMOVUPS(t.Mul(im, inverse), at(gram[3]))
	})
	t.Return()
}

func addShares(t vec.Target) {
	t.Func("addShares", "func(shares, values, axis, h []float32, stride int, gain float32)")
	n := planeLength("values", 1)
	h := responsePlanes()
	shares, values, axis := vec.Planes("shares", 2, n), vec.Planes("values", 2, n), vec.Planes("axis", 4, n)
	gain := t.Scalar("gain")
	t.Loop(n, func(at vec.At) {
		w := outer(t, h, at)
		mean, along := t.Mul(t.Add(w[0], w[1]), t.Float(0.5)), t.Mul(t.Sub(w[0], w[1]), at(axis[0]))
		t.MulAdd(along, w[2], at(axis[2]))
		t.MulAdd(along, w[3], at(axis[3]))
		for q, power := range []vec.Reg{t.Add(mean, along), t.Sub(mean, along)} {
			share := t.Div(t.Max(power, t.Float(0)), at(values[q]))
			build.VFMADD213PS(at(shares[q]), gain, share)
			build.VMOVUPS(share, at(shares[q]))
		}
	})
	t.Return()
}

func dot(t vec.Target) {
	t.Func("dot", "func(a, b []float32) float32")
	a, b, sum := vec.Base("a"), vec.Base("b"), t.Zero()
	t.Loop(vec.Len("a"), func(at vec.At) { t.Accumulate(sum, t.Mul(t.Load(at(a)), at(b))) })
	t.ReturnSums(sum)
}
