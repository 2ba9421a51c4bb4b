package main

import (
	"fmt"
	"math"

	"github.com/mmcloughlin/avo/build"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func invert(t vec.Target) {
	t.Func("invert", "func(logs, inverses, gains []float32) float32")
	logs, inverses, gains, sum := vec.Base("logs"), vec.Base("inverses"), vec.Base("gains"), t.Zero()
	t.Loop(vec.Len("gains"), func(at vec.At) {
		gain := t.Max(t.Load(at(gains)), t.Float(0x1p-60))
		inverse := t.Div(t.Load(t.Float(1)), gain)
		build.VMOVUPS(gain, at(gains))
		build.VMOVUPS(t.Log2(gain), at(logs))
		build.VMOVUPS(inverse, at(inverses))
		t.Accumulate(sum, inverse)
	})
	t.ReturnSums(sum)
}

func fillOne(t vec.Target) {
	t.Func("fillOne", "func(power, logs, inverses []float32, level float32) (total, weight, live float32)")
	power, logs, inverses, level := vec.Base("power"), vec.Base("logs"), vec.Base("inverses"), t.Scalar("level")
	dark := t.Exp2(t.Min(level, t.Float(100)))
	total, weight, live := t.Zero(), t.Zero(), t.Zero()
	t.Loop(vec.Len("power"), func(at vec.At) {
		inverse := t.Load(at(inverses))
		w := t.Max(t.Mul(t.Add(level, at(logs)), inverse), t.Float(0))
		build.VMOVUPS(w, at(power))
		t.Accumulate(total, w)
		t.Accumulate(weight, t.Min(inverse, dark))
		t.AccumulateWherePositive(live, inverse, w)
	})
	t.ReturnSums(total, weight, live)
}

func fillStart(t vec.Target, rank int) {
	t.Func(fmt.Sprint("fillStart", rank), "func(power, logs, inverses []float32, level float32)")
	n, power, level := vec.Len("power"), vec.Base("power"), t.Scalar("level")
	logs, inverses := vec.Planes("logs", rank, n), vec.Planes("inverses", rank, n)
	t.Loop(n, func(at vec.At) {
		w := t.Zero()
		for q := range rank {
			w = t.Max(w, t.Mul(t.Add(level, at(logs[q])), at(inverses[q])))
		}
		build.VMOVUPS(w, at(power))
	})
	t.Return()
}

func fillStep(t vec.Target, rank int) {
	t.Func(fmt.Sprint("fillStep", rank), "func(power, gains []float32, level float32) (total, weight, live, gap float32)")
	n, power, level := vec.Len("power"), vec.Base("power"), t.Scalar("level")
	gains := vec.Planes("gains", rank, n)
	total, weight, live, gap := t.Zero(), t.Zero(), t.Zero(), t.Zero()
	t.Loop(n, func(at vec.At) {
		w, f, slope := t.Load(at(power)), t.Zero(), t.Load(t.Float(0x1p-100))
		for _, plane := range gains {
			gain, exponent := t.Load(at(plane)), t.Load(level)
			t.MulSub(exponent, gain, w)
			s := t.Exp2(exponent)
			t.Accumulate(weight, s)
			term := t.Mul(s, gain)
			t.Accumulate(f, term)
			t.MulAdd(slope, term, gain)
		}
		excess, mean := t.Max(t.Sub(f, t.Float(1)), t.Float(0)), t.Mul(t.Add(f, t.Float(1)), t.Float(0.5))
		reach := t.Div(f, t.Mul(mean, slope))
		step := t.Mul(excess, reach)
		t.MulAdd(w, step, t.Float(1/math.Ln2))
		build.VMOVUPS(w, at(power))
		t.Accumulate(total, w)
		t.MulSub(weight, step, mean)
		t.AccumulateWherePositive(live, reach, w)
		t.MulAdd(gap, step, excess)
	})
	t.ReturnSums(total, weight, live, gap)
}

func moments(t vec.Target) {
	t.Func("moments", "func(gains []float32, least, power float32) (m0, m1, m2 float32)")
	gains, least, power := vec.Base("gains"), t.Scalar("least"), t.Scalar("power")
	m0, m1, m2 := t.Zero(), t.Zero(), t.Zero()
	t.Loop(vec.Len("gains"), func(at vec.At) {
		gain := t.Load(at(gains))
		s := t.Exp2(t.Mul(t.Sub(least, gain), power))
		term := t.Mul(s, gain)
		t.Accumulate(m0, s)
		t.Accumulate(m1, term)
		t.MulAdd(m2, term, gain)
	})
	t.ReturnSums(m0, m1, m2)
}
