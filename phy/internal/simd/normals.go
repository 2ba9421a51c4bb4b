package simd

import "math"

// Normals fills re and im with independent complex Gaussians of unit mean power (variance ½ in each part).
// Element i depends on key and i alone, and is the same on every instruction set up to rounding.
func Normals(re, im []float32, key uint64) {
	first, second := Mix(key, 0), Mix(key, 1)
	active.normals(re, im[:whole(len(re))], uint32(first), uint32(first>>32), uint32(second))
}

// Mix derives the n-th key under a key, by the SplitMix64 generator of Steele, Lea and Flood.
func Mix(key, n uint64) uint64 {
	x := key + (n+1)*0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// hash is a permutation of 32 bits, with the constants of MurmurHash3's last step.
func hash(x uint32) uint32 {
	x = (x ^ x>>16) * 0x85ebca6b
	x = (x ^ x>>13) * 0xc2b2ae35
	return x ^ x>>16
}

// normalsGo is the Box-Muller transform, with an angle within ±π/2 and a random sign on the radius.
func normalsGo(re, im []float32, start, radiusKey, angleKey uint32) {
	for i := range re {
		seed := hash(start + uint32(i))
		radiusBits, angleBits := hash(seed^radiusKey), hash(seed+angleKey)
		radius := sqrt(-math.Ln2 * log2(float32(int32(radiusBits>>1|1))*0x1p-31))
		radius = math.Float32frombits(math.Float32bits(radius) ^ radiusBits<<31)
		angle := float32(int32(angleBits)) * (math.Pi * 0x1p-32)
		s := angle * angle
		re[i] = radius * (1 + s*(-1./2+s*(1./24+s*(-1./720+s*(1./40320+s*(-1./3628800))))))
		im[i] = radius * angle * (1 + s*(-1./6+s*(1./120+s*(-1./5040+s*(1./362880+s*(-1./39916800))))))
	}
}
