//go:build !amd64 || noasm

package coding

import "example.org/vransim.git/phy/internal/isa"

func unpackBitsVector(isa.Set, []byte, []byte) int        { return 0 }
func interleaveVector(isa.Set, []byte, []byte, int) int   { return 0 }
func deinterleaveVector(isa.Set, []int8, []int8, int) int { return 0 }
func accumulateVector(isa.Set, []int8, []int8) int        { return 0 }
func descrambleVector(isa.Set, []int8, []byte) int        { return 0 }
