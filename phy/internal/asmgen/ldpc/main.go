// Command ldpc writes the assembly of package ldpc or, with -coding, of package coding.
// Their plain Go twins say what each kernel computes.
package main

import (
	"flag"

	"github.com/mmcloughlin/avo/build"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func main() {
	coding := flag.Bool("coding", false, "write the kernels of package coding")
	flag.Parse()
	build.ConstraintExpr("!noasm")
	targets := vec.Targets()
	// The kernels that only move bytes are bound by memory, so AVX2 serves both sets.
	avx2 := target{targets[0]}
	if *coding {
		unpackBits(avx2)
		interleave(avx2)
		deinterleave(avx2)
		accumulate(avx2)
		descramble(avx2)
	} else {
		for _, t := range targets {
			updateRow(target{t})
			xorEdges(target{t})
			signsCancel(target{t})
		}
		packSigns(avx2)
	}
	build.Generate()
}
