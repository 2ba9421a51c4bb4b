// Package vec lets one description of a float32 kernel emit both AVX2 and AVX-512 code.
package vec

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// Reg is a vector register.
type Reg = reg.VecVirtual

// Target is one instruction set.
type Target struct {
	Name  string // the suffix of its functions
	Lanes int    // of 32 bits

	tables map[string]operand.Mem
}

// Targets returns AVX2 and AVX-512, which share their constants.
func Targets() []Target {
	tables := map[string]operand.Mem{}
	return []Target{{"AVX2", 8, tables}, {"AVX512", 16, tables}}
}

// Bytes returns the width of a register.
func (t Target) Bytes() int { return 4 * t.Lanes }

// Func starts the function name+t.Name.
func (t Target) Func(name, signature string) {
	build.TEXT(name+t.Name, attr.NOSPLIT, signature)
	build.Pragma("noescape")
}

// Return ends a function.
func (Target) Return() {
	build.VZEROUPPER()
	build.RET()
}

// New returns a fresh register.
func (t Target) New() Reg {
	if t.Lanes == 16 {
		return build.ZMM()
	}
	return build.YMM()
}

// Table returns a constant in memory whose lane i is lane(i).
func (t Target) Table(name string, lane func(i int) uint32) operand.Mem {
	if _, ok := t.tables[name]; !ok {
		t.tables[name] = build.GLOBL(name, attr.RODATA|attr.NOPTR)
		for i := 0; i < 16; i += 2 {
			build.DATA(4*i, operand.U64(uint64(lane(i))|uint64(lane(i+1))<<32))
		}
	}
	return t.tables[name]
}

// Bits returns a constant with these bits in every lane.
func (t Target) Bits(bits uint32) operand.Mem {
	return t.Table(fmt.Sprintf("all%08x", bits), func(int) uint32 { return bits })
}

// Float returns a constant with x in every lane.
func (t Target) Float(x float64) operand.Mem { return t.Bits(math.Float32bits(float32(x))) }

// Load copies memory or a register to a fresh register.
func (t Target) Load(from operand.Op) Reg {
	r := t.New()
	build.VMOVUPS(from, r)
	return r
}

// Zero returns a fresh register of zeros.
func (t Target) Zero() Reg {
	r := t.New()
	build.VXORPS(r, r, r)
	return r
}

// Broadcast loads 32 bits of memory into every lane.
func (t Target) Broadcast(from operand.Mem) Reg {
	r := t.New()
	build.VBROADCASTSS(from, r)
	return r
}

// Repeat16 loads 16 bytes into every 128-bit part of a register.
func (t Target) Repeat16(from operand.Mem) Reg {
	r := t.New()
	if t.Lanes == 16 {
		build.VBROADCASTI32X4(from, r)
	} else {
		build.VBROADCASTI128(from, r)
	}
	return r
}

// Scalar loads a 32-bit parameter into every lane.
func (t Target) Scalar(name string) Reg {
	basic, err := build.Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	r := t.New()
	if basic.Type.Name() == "float32" {
		build.VMOVSS(basic.Addr, r.AsX())
	} else {
		build.VMOVD(build.Load(build.Param(name), build.GP32()), r.AsX())
	}
	build.VBROADCASTSS(r.AsX(), r)
	return r
}

// Param loads a parameter that is a pointer or an int.
func Param(name string) reg.Register { return build.Load(build.Param(name), build.GP64()) }

// Base returns the address of a slice parameter's first element.
func Base(name string) reg.Register { return build.Load(build.Param(name).Base(), build.GP64()) }

// Len returns the length of a slice parameter.
func Len(name string) reg.Register { return build.Load(build.Param(name).Len(), build.GP64()) }

// Planes returns the addresses of count runs of n floats that follow one another in a slice parameter.
func Planes(name string, count int, n reg.Register) []reg.Register {
	planes := []reg.Register{Base(name)}
	for len(planes) < count {
		next := build.GP64()
		build.LEAQ(operand.Mem{Base: planes[len(planes)-1], Index: n, Scale: 4}, next)
		planes = append(planes, next)
	}
	return planes
}

// At addresses the vector of an array that a loop has reached.
type At func(base reg.Register) operand.Mem

// Loop runs body over n floats, a vector at a time. n is a positive multiple of the lanes.
func (t Target) Loop(n reg.Register, body func(at At)) {
	i := build.GP64()
	build.XORQ(i, i)
	build.Label("loop")
	body(func(base reg.Register) operand.Mem { return operand.Mem{Base: base, Index: i, Scale: 4} })
	build.ADDQ(operand.U8(t.Lanes), i)
	build.CMPQ(i, n)
	build.JLT(operand.LabelRef("loop"))
}

// StoreSum stores the sum over the lanes of a register, which it uses up.
func (t Target) StoreSum(sum Reg, to operand.Mem) {
	other := t.New()
	if t.Lanes == 16 {
		build.VEXTRACTF32X8(operand.U8(1), sum, other.AsY())
		build.VADDPS(other.AsY(), sum.AsY(), sum.AsY())
		build.VEXTRACTF32X4(operand.U8(1), sum.AsY(), other.AsX())
	} else {
		build.VEXTRACTF128(operand.U8(1), sum, other.AsX())
	}
	build.VADDPS(other.AsX(), sum.AsX(), sum.AsX())
	for _, swap := range []operand.U8{0b01001110, 0b10110001} {
		build.VPERMILPS(swap, sum.AsX(), other.AsX())
		build.VADDPS(other.AsX(), sum.AsX(), sum.AsX())
	}
	build.VMOVSS(sum.AsX(), to)
}

// ReturnSums returns the sum over the lanes of each register as the function's results, and ends it.
func (t Target) ReturnSums(sums ...Reg) {
	for i, sum := range sums {
		result, err := build.ReturnIndex(i).Resolve()
		if err != nil {
			panic(err)
		}
		t.StoreSum(sum, result.Addr)
	}
	t.Return()
}
