package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

// sumEdges returns the XOR of the next degree vectors that loads points to, and moves past them.
func sumEdges(t target, columns, loads, degree reg.Register) vec.Reg {
	sum := t.Zero()
	repeat("edge", duplicate(degree), func() {
		t.xorInto(sum, indexed(columns, offset(loads, 0)))
		advance(loads, 2)
	})
	return sum
}

func xorEdges(t target) {
	t.Func("xorEdges", "func(sum, columns *byte, loads *uint16, degree, vectors int)")
	sum, columns, loads, degree := vec.Param("sum"), vec.Param("columns"), vec.Param("loads"), vec.Param("degree")
	repeat("vector", vec.Param("vectors"), func() {
		build.VMOVUPS(sumEdges(t, columns, loads, degree), at(sum, 0))
		advance(sum, t.Bytes())
	})
	t.Return()
}

// signsCancel needs no mask: the lanes past Z load wrapped copies, or, if Z is less than a vector,
// junk that keptLanes drops.
func signsCancel(t target) {
	t.Func("signsCancel", "func(posterior *int8, loads *uint16, degree, vectors int, keptLanes uint64) bool")
	posterior, loads, degree, kept := vec.Param("posterior"), vec.Param("loads"), vec.Param("degree"), vec.Param("keptLanes")
	repeat("vector", vec.Param("vectors"), func() {
		build.TESTQ(kept, t.signBits(sumEdges(t, posterior, loads, degree)))
		build.JNZ(operand.LabelRef("done"))
	})
	build.Label("done")
	result := build.GP8()
	build.SETEQ(result)
	build.Store(result, build.ReturnIndex(0))
	t.Return()
}

func packSigns(t target) {
	t.Func("packSigns", "func(dst *byte, llr *int8, vectors int)")
	dst, llr := vec.Param("dst"), vec.Param("llr")
	reverse := t.pattern("reverseEights", func(i int) int { return i%16 ^ 7 })
	repeat("vector", vec.Param("vectors"), func() {
		build.MOVL(t.signBits(t.Apply(build.VPSHUFB, t.Load(at(llr, 0)), reverse)).As32(), at(dst, 0))
		advance(llr, t.Bytes())
		advance(dst, t.Bytes()/8)
	})
	t.Return()
}
