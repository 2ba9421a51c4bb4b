// Package peak tells a benchmark what share of the processor's vector peak a kernel reaches. Both are in vector
// instructions a second, loads and stores apart, and both are measured in the same run.
package peak

import (
	_ "embed"
	"strings"
	"testing"
	"time"

	"example.org/vransim.git/phy/internal/isa"
)

//go:generate go -C ../asmgen run ./peak -out ../peak/loops_amd64.s -stubs ../peak/loops_amd64.go -pkg peak

//go:embed loops_amd64.s
var ownAssembly string

// Mix is the kind of instructions that a kernel is made of, which decides how many units can run it.
type Mix string

// The mixes.
const (
	Fused  Mix = "fused"  // multiply-adds alone
	Floats Mix = "floats" // those and additions
	Bytes  Mix = "bytes"  // additions and minima of bytes
)

// Count returns how many vector instructions lie between a label of a generated function and the jump back to it.
func Count(b *testing.B, assembly, function string, set isa.Set, label string) (count int) {
	_, text, _ := strings.Cut(assembly, "TEXT ·"+function+strings.ToUpper(set.String())+"(")
	text, _, _ = strings.Cut(text, "\nTEXT ")
	_, text, _ = strings.Cut(text, "\n"+label+":\n")
	text, _, closed := strings.Cut(text, " "+label+"\n")
	if !closed {
		b.Fatalf("%s has no loop %q", function, label)
	}
	for line := range strings.Lines(text) {
		if strings.HasPrefix(line, "\tV") && !strings.HasPrefix(line, "\tVMOV") && !strings.Contains(line, "BROADCAST") {
			count++
		}
	}
	return count
}

// Sets returns the instruction sets that this processor has vectors for.
func Sets() []isa.Set { return isa.Available()[1:] }

// Measure is the loop of a benchmark whose op runs so many vector instructions. It times the op and the peak in
// turns, so that both meet the same clock speed.
func Measure(b *testing.B, set isa.Set, mix Mix, instructions int, op func()) {
	const turn = 1 << 20 // instructions
	loop := loopOf(set, mix)
	perRound := Count(b, ownAssembly, string(mix), set, "loop")
	ops := 1 + turn/instructions
	var kernel, peak time.Duration
	for b.Loop() {
		start := time.Now()
		for range ops {
			op()
		}
		middle := time.Now()
		loop(ops * instructions / perRound)
		kernel, peak = kernel+middle.Sub(start), peak+time.Since(middle)
	}
	b.ReportMetric(float64(kernel)/float64(b.N*ops), "ns/op")
	b.ReportMetric(float64(b.N*ops*instructions)/float64(peak), "peak-per-ns")
	b.ReportMetric(100*float64(peak)/float64(kernel), "%-of-peak")
}

// Lanes returns how many float32 a vector of a set holds.
func Lanes(set isa.Set) int { return map[isa.Set]int{isa.AVX2: 8, isa.AVX512: 16}[set] }
