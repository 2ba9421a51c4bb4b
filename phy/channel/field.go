package channel

import (
	"math"

	"example.org/vransim.git/phy/internal/simd"
)

// octaves are three lattices whose correlations, weighted by variance, add up to exp(−distance) within 0.03.
var octaves = [...]struct{ cellsPerUnit, variance float64 }{{1 / 0.28, 0.25}, {1, 0.45}, {1 / 2.7, 0.30}}

// field is a Gaussian map of zero mean and unit variance over the plane, in units of its decorrelation distance.
// It interpolates random values on lattices, so it needs no memory and no order of visits.
func field(key uint64, x, y float64) float64 {
	var sum float64
	for i, octave := range octaves {
		lattice := simd.Mix(key, uint64(i))
		u := x*octave.cellsPerUnit + float64(lattice&0xffff)*0x1p-16
		v := y*octave.cellsPerUnit + float64(lattice>>16&0xffff)*0x1p-16
		column, row := math.Floor(u), math.Floor(v)
		u, v = u-column, v-row
		cell := uint64(int64(row))<<32 + uint64(int64(column))
		value := (1-v)*((1-u)*nearNormal(lattice, cell)+u*nearNormal(lattice, cell+1)) +
			v*((1-u)*nearNormal(lattice, cell+1<<32)+u*nearNormal(lattice, cell+1<<32+1))
		sum += value * math.Sqrt(octave.variance/((u*u+(1-u)*(1-u))*(v*v+(1-v)*(1-v))))
	}
	return sum
}

// nearNormal sums eight uniform bytes to zero mean and unit variance. A field adds up twelve of these.
func nearNormal(key, n uint64) float64 {
	const everyOtherByte = 0x00ff00ff00ff00ff
	bits := simd.Mix(key, n)
	sum := (bits&everyOtherByte + bits>>8&everyOtherByte) * 0x0001000100010001 >> 48
	return (float64(sum) - 8*127.5) * (1 / 209.0215) // √(8 (256² − 1) / 12)
}

// uniform returns the n-th value in (0, 1) under a key.
func uniform(key, n uint64) float64 { return (float64(simd.Mix(key, n)>>12) + 0.5) * 0x1p-52 }

func normal(key, n uint64) float64 { return math.Sqrt2 * math.Erfinv(2*uniform(key, n)-1) }
