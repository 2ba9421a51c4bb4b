package channel

import (
	"math"

	"example.org/vransim.git/phy/internal/simd"
)

// octaves are three lattices whose correlations, weighted by variance, add up to exp(−distance) within 0.03.
var octaves = [...]struct{ cellsPerUnit, variance float64 }{{1 / 0.28, 0.25}, {1, 0.45}, {1 / 2.7, 0.30}}

// field is a Gaussian map of zero mean and unit variance over the plane, in units of its decorrelation distance.
// It interpolates random values on lattices, so it needs no memory and no order of visits.
func field(key uint64, x, y float64) (sum float64) {
	for octave := range octaves {
		keys, weights := corners(key, octave, x, y)
		for i := range keys {
			sum += weights[i] * nearNormal(keys[i])
		}
	}
	return sum
}

// corners returns the four lattice points around a place, and their weights.
func corners(key uint64, octave int, x, y float64) (keys [4]uint64, weights [4]float64) {
	lattice := simd.Mix(key, uint64(octave))
	u := x*octaves[octave].cellsPerUnit + float64(lattice&0xffff)*0x1p-16
	v := y*octaves[octave].cellsPerUnit + float64(lattice>>16&0xffff)*0x1p-16
	column, row := math.Floor(u), math.Floor(v)
	u, v = u-column, v-row
	cell := uint64(int64(row))<<32 + uint64(int64(column))
	for i, step := range [...]uint64{0, 1, 1 << 32, 1<<32 + 1} {
		keys[i] = simd.Mix(lattice, cell+step)
	}
	scale := math.Sqrt(octaves[octave].variance / ((u*u + (1-u)*(1-u)) * (v*v + (1-v)*(1-v))))
	return keys, [4]float64{scale * (1 - u) * (1 - v), scale * u * (1 - v), scale * (1 - u) * v, scale * u * v}
}

// AppendTermsAt appends the terms of a draw from a place. Under one key, draws from two places correlate by
// exp(−distance).
func AppendTermsAt(terms []Term, key uint64, x, y float64) []Term {
	for octave := range octaves {
		keys, weights := corners(key, octave, x, y)
		for i := range keys {
			terms = append(terms, Term{Key: keys[i], Weight: complex(float32(weights[i]), 0)})
		}
	}
	return terms
}

// nearNormal sums eight uniform bytes to zero mean and unit variance. A field adds up twelve of these.
func nearNormal(bits uint64) float64 {
	const everyOtherByte = 0x00ff00ff00ff00ff
	sum := (bits&everyOtherByte + bits>>8&everyOtherByte) * 0x0001000100010001 >> 48
	return (float64(sum) - 8*127.5) * (1 / 209.0215) // √(8 (256² − 1) / 12)
}

// uniform returns the n-th value in (0, 1) under a key.
func uniform(key, n uint64) float64 { return (float64(simd.Mix(key, n)>>12) + 0.5) * 0x1p-52 }

func normal(key, n uint64) float64 { return math.Sqrt2 * math.Erfinv(2*uniform(key, n)-1) }
