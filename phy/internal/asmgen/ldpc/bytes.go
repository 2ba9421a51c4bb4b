package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

// target adds operations on bytes to an instruction set.
type target struct{ vec.Target }

func (t target) hasMasks() bool { return t.Bytes() == 64 }

func (t target) abs(x vec.Reg) vec.Reg {
	r := t.New()
	build.VPABSB(x, r)
	return r
}

// xorInto XORs x into sum.
func (t target) xorInto(sum vec.Reg, x operand.Op) {
	if t.hasMasks() {
		build.VPXORD(x, sum, sum)
	} else {
		build.VPXOR(x, sum, sum)
	}
}

// splat returns a register with b in every byte.
func (t target) splat(b byte) vec.Reg { return t.Load(t.Bits(uint32(b) * 0x01010101)) }

// pattern returns a register whose byte i is at(i).
func (t target) pattern(name string, at func(i int) int) vec.Reg {
	return t.Load(t.Table(name, func(lane int) (word uint32) {
		for i := range 4 {
			word |= uint32(byte(at(4*lane+i))) << (8 * i)
		}
		return word
	}))
}

// signBits gathers the top bit of each byte.
func (t target) signBits(x vec.Reg) reg.GPVirtual {
	bits := build.GP64()
	if t.hasMasks() {
		k := build.K()
		build.VPMOVB2M(x, k)
		build.KMOVQ(k, bits)
	} else {
		build.VPMOVMSKB(x, bits.As32())
	}
	return bits
}

// ifEqual returns then where a equals b, and otherwise elsewhere.
func (t target) ifEqual(a, b, then, otherwise vec.Reg) vec.Reg {
	r := t.New()
	if t.hasMasks() {
		k := build.K()
		build.VPCMPEQB(a, b, k)
		build.VPBLENDMB(then, otherwise, k, r)
	} else {
		build.VPBLENDVB(t.Apply(build.VPCMPEQB, a, b), then, otherwise, r)
	}
	return r
}

// negator returns a function that negates x in place where sign is negative.
func (t target) negator() func(x, sign vec.Reg) {
	if t.hasMasks() {
		zero := t.Zero()
		return func(x, sign vec.Reg) {
			k := build.K()
			build.VPMOVB2M(sign, k)
			build.VPSUBB(x, zero, k, x)
		}
	}
	one := t.splat(1)
	return func(x, sign vec.Reg) {
		nonzero := t.New() // VPSIGNB would clear x where sign is 0
		build.VPOR(one, sign, nonzero)
		build.VPSIGNB(nonzero, x, x)
	}
}

func at(base reg.Register, offset int) operand.Mem { return operand.Mem{Base: base, Disp: offset} }

func indexed(base, index reg.Register) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: 1}
}

func advance(pointer reg.Register, bytes int) { build.ADDQ(operand.U32(bytes), pointer) }

// repeat runs body count times, and uses count up. count is positive.
func repeat(label string, count reg.Register, body func()) {
	build.Label(label)
	body()
	build.DECQ(count)
	build.JNZ(operand.LabelRef(label))
}

func duplicate(r reg.Register) reg.Register {
	c := build.GP64()
	build.MOVQ(r, c)
	return c
}
