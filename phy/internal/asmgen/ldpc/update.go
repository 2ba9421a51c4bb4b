package main

import (
	"fmt"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

// updateRow emits the decoder's inner loop, unrolled for each degree that a row of the base
// graphs has without its extension column. All of a row's loads come before its stores,
// because it stores each column in a new rotation.
func updateRow(t target) {
	t.Func("updateRow", "func(posterior, previous, messages, extension, scratch *int8, loads, homes *uint16, rule *uint8, degree, vectors, z int)")
	degrees := []int{4, 5, 3, 19, 6, 2, 7, 8, 9, 10} // the commonest first
	degree := vec.Param("degree")
	for _, d := range degrees {
		build.CMPQ(degree, operand.U8(d))
		build.JEQ(operand.LabelRef(fmt.Sprint("degree", d)))
	}
	build.UD2()
	for _, d := range degrees {
		build.Label(fmt.Sprint("degree", d))
		readBits(t, d)
		answerBits(t, d)
		t.Return()
	}
}

// offset loads entry e of a table of offsets.
func offset(table reg.Register, e int) reg.Register {
	r := build.GP64()
	build.MOVWQZX(at(table, 2*e), r)
	return r
}

// readBits leaves each check's inputs in messages, and in scratch its least magnitude and its
// answers to the weakest bit and to the others, signed by the product of all inputs.
func readBits(t target, degree int) {
	w := t.Bytes()
	posterior, previous, messages := vec.Param("posterior"), vec.Param("previous"), vec.Param("messages")
	extension, scratch, loads, rule := vec.Param("extension"), vec.Param("scratch"), vec.Param("loads"), vec.Param("rule")
	correction, maxMessage, lastIndex, most := t.Repeat16(at(rule, 0)), t.New(), t.splat(15), t.splat(127)
	build.VPBROADCASTB(at(rule, 16), maxMessage)
	negate := t.negator()
	boxPlus := func(low, high vec.Reg) vec.Reg {
		lookUp := func(i vec.Reg) vec.Reg {
			return t.Apply(build.VPSHUFB, correction, t.Apply(build.VPMINUB, i, lastIndex))
		}
		sum := t.Apply(build.VPADDB, low, lookUp(t.Apply(build.VPADDB, high, low)))
		return t.Apply(build.VPSUBB, sum, lookUp(t.Apply(build.VPSUBB, high, low)))
	}

	repeat(fmt.Sprint("read", degree), vec.Param("vectors"), func() {
		sign := t.Load(at(extension, 0))
		m1, m2, m3 := t.Apply(build.VPMINUB, t.abs(sign), most), most, most
		for e := range degree {
			q := t.Apply(build.VPSUBSB, t.Load(indexed(posterior, offset(loads, e))), at(previous, e*w))
			build.VMOVUPS(q, at(messages, e*w))
			t.xorInto(sign, q)
			a := t.abs(q)
			if e > 0 {
				m3 = t.Apply(build.VPMINUB, m3, t.Apply(build.VPMAXUB, m2, a))
			}
			m2 = t.Apply(build.VPMINUB, m2, t.Apply(build.VPMAXUB, m1, a))
			m1 = t.Apply(build.VPMINUB, m1, a)
		}
		toWeakest := boxPlus(m2, m3)
		toOthers := boxPlus(t.Apply(build.VPMINUB, m1, toWeakest), t.Apply(build.VPMAXUB, m1, toWeakest))
		build.VMOVUPS(m1, at(scratch, 0))
		for i, answer := range []vec.Reg{toWeakest, toOthers} {
			build.VPMINUB(maxMessage, answer, answer)
			negate(answer, sign)
			build.VMOVUPS(answer, at(scratch, (i+1)*w))
		}
		advance(previous, degree*w)
		advance(messages, degree*w)
		advance(loads, 2*degree)
		advance(extension, w)
		advance(scratch, 3*w)
	})
}

// answerBits turns the inputs into messages and posteriors, and repeats each column's first vector.
func answerBits(t target, degree int) {
	w := t.Bytes()
	posterior, messages, scratch, homes := vec.Param("posterior"), vec.Param("messages"), vec.Param("scratch"), vec.Param("homes")
	negate := t.negator()
	cursor := duplicate(posterior)
	repeat(fmt.Sprint("answer", degree), vec.Param("vectors"), func() {
		m1, toWeakest, toOthers := t.Load(at(scratch, 0)), t.Load(at(scratch, w)), t.Load(at(scratch, 2*w))
		for e := range degree {
			q := t.Load(at(messages, e*w))
			answer := t.ifEqual(t.abs(q), m1, toWeakest, toOthers)
			negate(answer, q)
			sum := t.Apply(build.VPADDSB, q, answer)
			build.VMOVUPS(t.Apply(build.VPSUBB, sum, q), at(messages, e*w))
			build.VMOVUPS(sum, indexed(cursor, offset(homes, e)))
		}
		advance(messages, degree*w)
		advance(scratch, 3*w)
		advance(cursor, w)
	})
	end := vec.Param("z")
	build.ADDQ(posterior, end)
	for e := range degree {
		home := offset(homes, e)
		build.VMOVUPS(t.Load(indexed(posterior, home)), indexed(end, home))
	}
}
