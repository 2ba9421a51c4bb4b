// Command peak writes the assembly of package peak: loops of independent instructions on registers alone.
package main

import (
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func main() {
	build.ConstraintExpr("!noasm")
	for _, t := range vec.Targets() {
		loop(t, "fused", func(sum, zero vec.Reg) { t.MulAdd(sum, zero, zero) })
		loop(t, "floats", func(sum, zero vec.Reg) {
			t.MulAdd(sum, zero, zero)
			t.Add(zero, zero)
		})
		loop(t, "bytes", func(sum, zero vec.Reg) {
			build.VPADDB(zero, sum, sum)
			t.Apply(build.VPMINUB, zero, zero)
		})
	}
	build.Generate()
}

// loop repeats a step on enough registers to hide its latency.
func loop(t vec.Target, name string, step func(sum, zero vec.Reg)) {
	t.Func(name, "func(rounds int)")
	rounds, zero := vec.Param("rounds"), t.Zero()
	var sums [12]vec.Reg
	for i := range sums {
		sums[i] = t.Zero()
	}
	build.Label("loop")
	for _, sum := range sums {
		step(sum, zero)
	}
	build.DECQ(rounds)
	build.JGT(operand.LabelRef("loop"))
	t.Return()
}
