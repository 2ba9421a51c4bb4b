package main

import (
	"github.com/mmcloughlin/avo/build"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func addScaled(t vec.Target) {
	t.Func("addScaled", "func(sumRe, sumIm, re, im []float32, a, b float32)")
	sumRe, sumIm, res, ims := vec.Base("sumRe"), vec.Base("sumIm"), vec.Base("re"), vec.Base("im")
	a, b := t.Scalar("a"), t.Scalar("b")
	t.Loop(vec.Len("sumRe"), func(at vec.At) {
		re, im := t.Load(at(res)), t.Load(at(ims))
		build.VMOVUPS(t.Add(t.Sub(t.Mul(a, re), t.Mul(b, im)), at(sumRe)), at(sumRe))
		build.VMOVUPS(t.Add(t.Add(t.Mul(a, im), t.Mul(b, re)), at(sumIm)), at(sumIm))
	})
	t.Return()
}
