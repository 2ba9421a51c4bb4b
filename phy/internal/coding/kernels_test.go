package coding

import (
	"math/rand/v2"
	"slices"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
)

func randomBytes[T byte | int8](random *rand.Rand, n, limit int) []T {
	x := make([]T, n)
	for i := range x {
		x[i] = T(random.IntN(limit))
	}
	return x
}

// matchTwin runs a kernel on n values between guard values, and compares every set with plain Go.
func matchTwin[T byte | int8](t *testing.T, name string, random *rand.Rand, n int, kernel func(set isa.Set, dst []T)) {
	t.Helper()
	const guard = 64
	before := randomBytes[T](random, guard+n+guard, 256)
	want := slices.Clone(before)
	kernel(isa.Off, want[guard:][:n:n])
	for _, set := range isa.Available()[1:] {
		got := slices.Clone(before)
		if kernel(set, got[guard:][:n:n]); !slices.Equal(got, want) {
			t.Fatalf("%s of %d values: %v differs from plain Go", name, n, set)
		}
	}
}

func TestKernelsMatchTwin(t *testing.T) {
	if len(isa.Available()) == 1 {
		t.Skip("only plain Go runs here")
	}
	random := rand.New(rand.NewPCG(1, 1))
	for n := range 140 {
		data, llr, bits := randomBytes[byte](random, 8*n, 256), randomBytes[int8](random, 8*n, 256), randomBytes[byte](random, n, 2)
		matchTwin(t, "unpackBits", random, 8*n, func(set isa.Set, dst []byte) { unpackBits(set, dst, data[:n]) })
		matchTwin(t, "accumulate", random, n, func(set isa.Set, dst []int8) { accumulate(set, dst, llr) })
		matchTwin(t, "descramble", random, n, func(set isa.Set, dst []int8) { descramble(set, dst, bits) })
		for qm := 2; qm <= 8; qm += 2 {
			matchTwin(t, "interleave", random, qm*n, func(set isa.Set, dst []byte) { interleave(set, dst, data[:qm*n], qm) })
			matchTwin(t, "deinterleave", random, qm*n, func(set isa.Set, dst []int8) { deinterleave(set, dst, llr[:qm*n], qm) })
		}
	}
}

func TestDescrambleUndoesScramble(t *testing.T) {
	bits, sequence := goldBits(1001, 7), goldBits(1100, 8)
	want := noiseless(bits, 9)
	Scramble(bits, sequence)
	got := noiseless(bits, 9)
	if slices.Equal(got, want) {
		t.Error("scrambling changed nothing")
	}
	if Descramble(got, sequence); !slices.Equal(got, want) {
		t.Error("the LLRs are not those of the bits before scrambling")
	}
}
