//go:build noasm || !amd64

package simd

import "example.org/vransim.git/phy/internal/isa"

func kernelsFor(isa.Set) kernels { return plainKernels() }
