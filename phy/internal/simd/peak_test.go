package simd

import (
	_ "embed"
	"math/rand/v2"
	"testing"

	"example.org/vransim.git/phy/internal/peak"
)

//go:embed kernels_amd64.s
var assembly string

// The sizes are those of the paper's link: 3276 subcarriers, 24 taps and 6 transmit antennas.
func BenchmarkPeak(b *testing.B) {
	const n, half, taps, stride, antennas = 3280, 1648, 24, 3312, 6
	random := rand.New(rand.NewPCG(1, 1))
	array := func(size int) []float32 {
		values := make([]float32, size)
		for i := range values {
			values[i] = 0.1 + random.Float32()
		}
		return values
	}
	basis, tapsRe, tapsIm := array(2*half*taps), array(2*taps), array(2*taps)
	values, axis, shares, power := array(2*n), array(3*n), array(2*n), array(n)
	gains, logs, inverses := array(2*n), array(2*n), array(2*n)
	var columns []Column
	for range antennas {
		columns = append(columns, Column{array(4 * stride), 1})
	}
	for _, set := range peak.Sets() {
		k, lanes := kernelsFor(set), peak.Lanes(set)
		count := func(function, label string) int { return peak.Count(b, assembly, function, set, label) }
		run := func(name string, mix peak.Mix, perVector int, op func()) {
			b.Run(name+"/"+set.String(), func(b *testing.B) { peak.Measure(b, set, mix, perVector*n/lanes, op) })
		}
		run("synthesize", peak.Fused, taps*count("synthesize", "tap0")/2, func() {
			k.synthesize(columns[0].H, basis, tapsRe, tapsIm, stride, half, taps)
		})
		run("eigen", peak.Floats, count("eigen", "loop")+(antennas-1)*count("eigen", "column"), func() { k.eigen(values, axis, columns, stride) })
		run("shares", peak.Floats, count("shares", "loop")+count("shares", "column"), func() { k.shares(shares, values, axis, columns[:2], stride) })
		run("invert", peak.Floats, 2*count("invert", "loop"), func() { k.invert(logs, inverses, gains) })
		run("fillStep", peak.Floats, count("fillStep2", "loop"), func() { k.fillStep[0](power, gains, 3) })
		run("normals", peak.Floats, count("normals", "loop"), func() { k.normals(shares[:n], shares[n:], 1, 2, 3) })
	}
}
