package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func unpackBits(t target) {
	t.Func("unpackBits", "func(dst, packed *byte, vectors int)")
	dst, packed, one := vec.Param("dst"), vec.Param("packed"), t.splat(1)
	source := t.pattern("byteOfBit", func(i int) int { return i / 8 })
	bit := t.pattern("bitOfByte", func(i int) int { return 0x80 >> (i % 8) })
	repeat("vector", vec.Param("vectors"), func() {
		x := t.Apply(build.VPSHUFB, t.Broadcast(at(packed, 0)), source)
		build.VPAND(bit, x, x)
		build.VMOVUPS(t.Apply(build.VPMINUB, x, one), at(dst, 0))
		advance(packed, t.Bytes()/8)
		advance(dst, t.Bytes())
	})
	t.Return()
}

// updateBytes emits a loop that sets each vector of a to f(a, b).
func updateBytes(t target, a, b string, f func(a vec.Reg, b operand.Mem) vec.Reg) {
	x, y := vec.Param(a), vec.Param(b)
	repeat("vector", vec.Param("vectors"), func() {
		build.VMOVUPS(f(t.Load(at(x, 0)), at(y, 0)), at(x, 0))
		advance(x, t.Bytes())
		advance(y, t.Bytes())
	})
	t.Return()
}

func accumulate(t target) {
	t.Func("accumulate", "func(sum, llr *int8, vectors int)")
	updateBytes(t, "sum", "llr", func(sum vec.Reg, llr operand.Mem) vec.Reg { return t.Apply(build.VPADDSB, sum, llr) })
}

func descramble(t target) {
	t.Func("descramble", "func(llr *int8, sequence *byte, vectors int)")
	zero := t.Zero()
	updateBytes(t, "llr", "sequence", func(llr vec.Reg, bit operand.Mem) vec.Reg {
		flip := t.Apply(build.VPSUBB, zero, bit)
		t.xorInto(llr, flip)
		return t.Apply(build.VPSUBSB, llr, flip)
	})
}

// The interleaver transposes 32 symbols of up to 8 bytes at a time, 16 in each half of a register.
// Register i holds symbols 2i and 2i+1, shuffled so that its word b is their byte b; an 8 × 8
// transposition of words then gathers byte b of all symbols in register b, and the reverse.
// A pair is moved as 16 bytes, so up to 12 bytes after the last symbol are touched too.

func interleave(t target) {
	t.Func("interleave", "func(f, e *byte, shuffle *[16]byte, qm, symbols, vectors int)")
	f, e, qm, symbols := vec.Param("f"), vec.Param("e"), vec.Param("qm"), vec.Param("symbols")
	shuffle := t.Repeat16(at(vec.Param("shuffle"), 0))
	repeat("vector", vec.Param("vectors"), func() {
		var rows [8]vec.Reg
		for b := range rows {
			rows[b] = t.Zero()
		}
		eachRow(e, qm, symbols, func(b int, row operand.Mem) { build.VMOVUPS(row, rows[b]) })
		pairs := transposeWords(t, rows)
		for _, pair := range pairs {
			build.VPSHUFB(shuffle, pair, pair)
			build.VMOVDQU(pair.AsX(), at(f, 0))
			skipPair(f, qm)
		}
		for _, pair := range pairs {
			build.VEXTRACTI128(operand.U8(1), pair, at(f, 0))
			skipPair(f, qm)
		}
		advance(e, t.Bytes())
	})
	t.Return()
}

func deinterleave(t target) {
	t.Func("deinterleave", "func(e, f *int8, shuffle *[16]byte, qm, symbols, vectors int)")
	f, e, qm, symbols := vec.Param("f"), vec.Param("e"), vec.Param("qm"), vec.Param("symbols")
	shuffle := t.Repeat16(at(vec.Param("shuffle"), 0))
	repeat("vector", vec.Param("vectors"), func() {
		var pairs [8]vec.Reg
		for i := range pairs {
			pairs[i] = t.New()
			build.VBROADCASTI128(at(f, 0), pairs[i])
			skipPair(f, qm)
		}
		for _, pair := range pairs {
			build.VINSERTI128(operand.U8(1), at(f, 0), pair, pair)
			build.VPSHUFB(shuffle, pair, pair)
			skipPair(f, qm)
		}
		rows := transposeWords(t, pairs)
		eachRow(e, qm, symbols, func(b int, row operand.Mem) { build.VMOVUPS(rows[b], row) })
		advance(e, t.Bytes())
	})
	t.Return()
}

func skipPair(f, qm reg.Register) { build.LEAQ(operand.Mem{Base: f, Index: qm, Scale: 2}, f) }

// eachRow emits body for the first qm of 8 rows that lie symbols apart.
func eachRow(e, qm, symbols reg.Register, body func(b int, row operand.Mem)) {
	row := duplicate(e)
	for b := 0; b < 8; b += 2 {
		if b > 0 {
			build.CMPQ(qm, operand.U8(b))
			build.JEQ(operand.LabelRef("rowsDone"))
			build.LEAQ(operand.Mem{Base: row, Index: symbols, Scale: 2}, row)
		}
		body(b, at(row, 0))
		body(b+1, indexed(row, symbols))
	}
	build.Label("rowsDone")
}

// transposeWords transposes the 8 × 8 words in each half of 8 registers, by three perfect shuffles.
func transposeWords(t target, x [8]vec.Reg) [8]vec.Reg {
	for range 3 {
		var y [8]vec.Reg
		for i := range 4 {
			y[2*i], y[2*i+1] = t.Apply(build.VPUNPCKLWD, x[i], x[i+4]), t.Apply(build.VPUNPCKHWD, x[i], x[i+4])
		}
		x = y
	}
	return x
}
