// Package phy is the root of the physics packages, which are pure functions with no events and no files.
package phy

import "example.org/vransim.git/phy/internal/isa"

// InstructionSet names the vector kernels in use: "avx512", "avx2" or "off".
// The error says why the environment variable VRANSIM_SIMD, if set, was not followed.
func InstructionSet() (string, error) {
	return isa.Active().String(), isa.OverrideError()
}
