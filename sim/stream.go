package sim

import "math/rand/v2"

// Stream is a node in a tree of random sources. Its values depend only on the seed and on the
// path of names and indices that leads to it, so two variants of a model that ask for the same
// path get the same draws, in whatever order and on whichever goroutine they ask.
//
// A Stream is an immutable 64-bit value: copy it freely. It is not fit for cryptography.
type Stream struct{ key uint64 }

// Each use of a key is offset by its own constant, so that a name, an index and a generator's
// seed never stand for one another. They are the fractional bits of √2, √3, √5 and √7.
const (
	seedOffset  = 0x6a09e667f3bcc908
	nameOffset  = 0xbb67ae8584caa73b
	indexOffset = 0x3c6ef372fe94f82b
	randOffset  = 0xa54ff53a5f1d36f1
)

// NewStream returns the stream of the given name under a seed.
func NewStream(seed uint64, name string) Stream {
	return Stream{mix(seed + seedOffset)}.Named(name)
}

// Named returns the child stream of the given name.
func (s Stream) Named(name string) Stream {
	key := absorb(s.key, nameOffset+uint64(len(name)))
	for i := range len(name) {
		key = absorb(key, nameOffset+uint64(name[i]))
	}
	return Stream{key}
}

// At returns the child stream of the given index, such as a person's or a slot's.
func (s Stream) At(index uint64) Stream { return Stream{absorb(s.key, indexOffset+index)} }

// Key returns the stream's own 64 random bits, fit to seed another generator.
func (s Stream) Key() uint64 { return s.key }

// Uniform returns the stream's own value in [0, 1): the top 53 bits of its key. It is the same
// at every call; for more values use [Stream.At] or [Stream.Rand].
func (s Stream) Uniform() float64 { return float64(s.key>>11) / (1 << 53) }

// Rand returns a new generator at the start of the stream's sequence.
func (s Stream) Rand() *rand.Rand {
	return rand.New(rand.NewPCG(absorb(s.key, randOffset), absorb(s.key, randOffset+1)))
}

// absorb derives a key from a key and a word. With either held fixed it is one-to-one in the
// other, so no two indices of one parent collide.
func absorb(key, word uint64) uint64 { return mix(key + mix(word)) }

// mix is the output function of SplitMix64, a bijection in which every bit moves every other.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
