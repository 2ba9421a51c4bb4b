package modem

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/simd"
	"example.org/vransim.git/phy/internal/vectortest"
)

const testScale = 4

// constellation maps every label, with bit 0 on top.
func constellation(m *Modem) Symbols {
	qm := m.bitsPerSymbol
	bits := make([]byte, qm<<qm+Padding)
	for i := range qm << qm {
		bits[i] = byte(i / qm >> (qm - 1 - i%qm) & 1)
	}
	points := NewSymbols(1 << qm)
	m.Map(points, bits, 1<<qm)
	return points
}

func TestQAMKnownAnswers(t *testing.T) {
	type answer struct {
		Qm          int
		NormSquared float64 `json:"norm_squared"`
		Points      [][2]float64
	}
	for _, want := range vectortest.Read[answer](t, "testdata", "qam.json") {
		for _, set := range isa.Available() {
			got, norm := constellation(New(want.Qm, testScale, set)), math.Sqrt(want.NormSquared)
			for i, point := range want.Points {
				if math.Hypot(float64(got.Re[i])-point[0]/norm, float64(got.Im[i])-point[1]/norm) > 1e-6 {
					t.Errorf("%v, Qm %d, label %d: got (%g, %g), want %v / %g", set, want.Qm, i, got.Re[i], got.Im[i], point, norm)
				}
			}
		}
	}
}

type reception struct {
	n         int
	x, noise  Symbols
	amplitude []float32
	bits      []byte
}

func receive(m *Modem, n int) reception {
	random, size := rand.New(rand.NewPCG(5, 6)), n*m.bitsPerSymbol+Padding
	r := reception{n, NewSymbols(n), NewSymbols(n), make([]float32, n+Padding), make([]byte, size)}
	for i := range size {
		r.bits[i] = byte(random.IntN(2))
	}
	for i := 1; i < n; i++ { // the first stays dark
		r.amplitude[i] = float32(math.Pow(10, 3*random.Float64()-1))
	}
	m.Map(r.x, r.bits, n)
	simd.Normals(r.noise.Re, r.noise.Im, 7)
	return r
}

func (r reception) demap(m *Modem, llr []int8) []int8 {
	m.Demap(llr, r.x, r.noise, r.amplitude, r.n)
	return llr[:r.n*m.bitsPerSymbol]
}

func TestDemapAgreesWithSearchOverTheConstellation(t *testing.T) {
	for qm := 2; qm <= 8; qm += 2 {
		m := New(qm, testScale, isa.Off)
		r, points := receive(m, chunkSymbols+37), constellation(m)
		llr := r.demap(m, make([]int8, len(r.bits)))
		for at, got := range llr {
			i, nearest := at/qm, [2]float64{math.Inf(1), math.Inf(1)}
			for label := range 1 << qm {
				re := float64(r.amplitude[i]*(r.x.Re[i]-points.Re[label]) + r.noise.Re[i])
				im := float64(r.amplitude[i]*(r.x.Im[i]-points.Im[label]) + r.noise.Im[i])
				bit := label >> (qm - 1 - at%qm) & 1
				nearest[bit] = min(nearest[bit], re*re+im*im)
			}
			if want := max(-maxLLR, min(maxLLR, testScale*(nearest[1]-nearest[0]))); math.Abs(float64(got)-want) > 0.51 {
				t.Fatalf("Qm %d, bit %d: got %d, want %.2f", qm, at, got, want)
			}
		}
		for _, set := range isa.Available() {
			if !slices.Equal(r.demap(New(qm, testScale, set), make([]int8, len(r.bits))), llr) {
				t.Errorf("Qm %d: %v differs from plain Go", qm, set)
			}
		}
	}
}

func BenchmarkDemap(b *testing.B) {
	for _, qm := range []int{2, 8} {
		for _, set := range isa.Available() {
			b.Run(fmt.Sprintf("Qm%d/%v", qm, set), func(b *testing.B) {
				m := New(qm, testScale, set)
				r := receive(m, 4096)
				llr := make([]int8, len(r.bits))
				for b.Loop() {
					r.demap(m, llr)
				}
				b.ReportMetric(float64(b.Elapsed())/float64(b.N*r.n), "ns/symbol")
			})
		}
	}
}
