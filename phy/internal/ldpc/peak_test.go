package ldpc

import (
	_ "embed"
	"fmt"
	"math/rand/v2"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/peak"
)

//go:embed kernels_amd64.s
var assembly string

// One op is an iteration on graph 1 with Z = 384.
func BenchmarkPeak(b *testing.B) {
	code := newCode(b, 1, 384)
	random := rand.New(rand.NewPCG(1, 1))
	llr := receive(code, randomCodeword(code, isa.Off, random), 0.5, random)
	for _, sentColumns := range []int{66, 26} {
		for _, set := range peak.Sets() {
			b.Run(fmt.Sprintf("rate=%.3f/%v", 22/float64(sentColumns), set), func(b *testing.B) {
				d := NewDecoder(code, set)
				d.start(llr, code.RowsCovering(0, (PuncturedColumns+sentColumns)*code.z))
				var instructions int
				for _, y := range d.layers {
					for _, loop := range []string{"read", "answer"} {
						instructions += d.lanes.vectors * peak.Count(b, assembly, "updateRow", set, fmt.Sprint(loop, len(y.homes)))
					}
				}
				peak.Measure(b, set, peak.Bytes, instructions, func() { d.iterate(llr, false) })
			})
		}
	}
}
