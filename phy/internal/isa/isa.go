// Package isa chooses the instruction set that the vector kernels use.
package isa

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"golang.org/x/sys/cpu"
)

// Set is an instruction set that every kernel is written for.
type Set int

// The instruction sets, from the plain Go twins upward.
const (
	Off Set = iota
	AVX2
	AVX512 // F, BW, DQ and VL
)

// String returns the name that VRANSIM_SIMD takes.
func (s Set) String() string { return [...]string{"off", "avx2", "avx512"}[s] }

// Set once at start-up and never again.
var active, errOverride = choose(os.Getenv("VRANSIM_SIMD"), Available())

// Active returns the set chosen at start-up.
func Active() Set { return active }

// OverrideError says why VRANSIM_SIMD was not followed, or is nil.
func OverrideError() error { return errOverride }

// Available lists the sets that this processor and build can run, the fastest last.
func Available() []Set {
	sets := []Set{Off}
	x := &cpu.X86
	if !assembled || runtime.GOARCH != "amd64" || !x.HasAVX2 || !x.HasFMA || !x.HasBMI2 {
		return sets
	}
	sets = append(sets, AVX2)
	if x.HasAVX512F && x.HasAVX512BW && x.HasAVX512DQ && x.HasAVX512VL {
		sets = append(sets, AVX512)
	}
	return sets
}

func choose(override string, available []Set) (Set, error) {
	best := available[len(available)-1]
	name := strings.ToLower(strings.TrimSpace(override))
	if name == "" {
		return best, nil
	}
	for set := Off; set <= AVX512; set++ {
		if name != set.String() {
			continue
		}
		if set > best {
			return best, fmt.Errorf("VRANSIM_SIMD=%s: this processor or build cannot run it; the best here is %s", override, best)
		}
		return set, nil
	}
	return best, fmt.Errorf("VRANSIM_SIMD=%q: want avx512, avx2 or off", override)
}
