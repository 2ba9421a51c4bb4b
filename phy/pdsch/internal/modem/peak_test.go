package modem

import (
	_ "embed"
	"testing"

	"example.org/vransim.git/phy/internal/peak"
)

//go:embed kernels_amd64.s
var assembly string

// One op is the soft bits of a chunk of 256-QAM.
func BenchmarkPeak(b *testing.B) {
	for _, set := range peak.Sets() {
		b.Run("softBits/"+set.String(), func(b *testing.B) {
			m := New(8, testScale, set)
			r, lanes := receive(m, chunkSymbols), peak.Lanes(set)
			peak.Measure(b, set, peak.Floats, r.n/lanes*peak.Count(b, assembly, "softBits8", set, "loop"), func() {
				m.softBits(m.low[:], m.high[:], r.amplitude[:r.n], r.x.Re, r.x.Im, r.noise.Re, r.noise.Im, m.halfSpacing, m.llrScale)
			})
		})
	}
}
