// Command modem writes the assembly of package modem, whose plain Go twins say what each kernel computes.
package main

import (
	"github.com/mmcloughlin/avo/build"

	"example.org/vransim.git/phy/internal/asmgen/vec"
)

func main() {
	build.ConstraintExpr("!noasm")
	targets := vec.Targets()
	for _, t := range targets {
		for bitsPerSymbol := 2; bitsPerSymbol <= 8; bitsPerSymbol += 2 {
			softBits(t, bitsPerSymbol)
		}
	}
	// These only move bytes, so AVX2 serves both sets.
	symbols(targets[0])
	pack(targets[0])
	build.Generate()
}
