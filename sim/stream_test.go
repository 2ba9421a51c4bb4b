package sim_test

import (
	"math"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"example.org/vransim.git/sim"
)

func TestStreamsDoNotDependOnUse(t *testing.T) {
	fresh, used := sim.NewStream(7, "fading"), sim.NewStream(7, "fading")
	used.Named("other").At(3).Rand().Uint64()
	used.Rand().Uint64()
	if fresh.At(3) != used.At(3) || fresh.Uniform() != used.Uniform() || fresh.Rand().Uint64() != used.Rand().Uint64() {
		t.Error("using a stream changed its values")
	}
}

func TestDifferentPathsGiveDifferentStreams(t *testing.T) {
	s := sim.NewStream(0, "")
	streams := []sim.Stream{
		s, sim.NewStream(1, ""), sim.NewStream(0, "a"), s.Named(""), s.Named("").Named(""),
		s.Named("\x00"), s.Named("a"), s.Named("a\x00"), s.Named("ab"), s.Named("ba"),
		s.Named("a").Named("b"), s.Named("b").Named("a"), s.Named("a").At(0), s.At(0).Named("a"),
	}
	for i := range uint64(300) {
		streams = append(streams, s.At(i))
		for j := range uint64(300) {
			streams = append(streams, s.At(i).At(j))
		}
	}
	seen := map[uint64]int{}
	for i, stream := range streams {
		if j, ok := seen[stream.Key()]; ok {
			t.Fatalf("streams %d and %d have one key", j, i)
		}
		seen[stream.Key()] = i
	}
}

// TestNeighbouringStreamsAreIndependent tests pairs of values for evenness on the unit square.
func TestNeighbouringStreamsAreIndependent(t *testing.T) {
	s := sim.NewStream(1, "pairs")
	for name, pair := range map[string]func(i uint64) (x, y float64){
		"seeds": func(i uint64) (x, y float64) {
			return sim.NewStream(2*i, "a").Uniform(), sim.NewStream(2*i+1, "a").Uniform()
		},
		"names": func(i uint64) (x, y float64) {
			return s.Named(strconv.FormatUint(2*i, 10)).Uniform(), s.Named(strconv.FormatUint(2*i+1, 10)).Uniform()
		},
		"indices":              func(i uint64) (x, y float64) { return s.At(2 * i).Uniform(), s.At(2*i + 1).Uniform() },
		"high indices":         func(i uint64) (x, y float64) { return s.At(i << 40).Uniform(), s.At(i<<40 | 1<<63).Uniform() },
		"parent and child":     func(i uint64) (x, y float64) { return s.At(i).Uniform(), s.At(i).At(i).Uniform() },
		"value and generator":  func(i uint64) (x, y float64) { return s.At(i).Uniform(), s.At(i).Rand().Float64() },
		"siblings' generators": func(i uint64) (x, y float64) { return s.At(2 * i).Rand().Float64(), s.At(2*i + 1).Rand().Float64() },
	} {
		const side, perCell = 32, 100
		var observed, expected [side * side]float64
		for i := range uint64(len(observed) * perCell) {
			x, y := pair(i)
			observed[int(x*side)*side+int(y*side)]++
			expected[i/perCell]++
		}
		p := distuv.ChiSquared{K: side*side - 1}.CDF(stat.ChiSquare(observed[:], expected[:]))
		if math.Min(p, 1-p) < 1e-4 {
			t.Errorf("%s: χ² is at quantile %g", name, p)
		}
	}
}

func TestDerivingStreamsDoesNotAllocate(t *testing.T) {
	sum := 0.0
	if n := testing.AllocsPerRun(100, func() { sum += sim.NewStream(1, "a").Named("b").At(2).Uniform() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
