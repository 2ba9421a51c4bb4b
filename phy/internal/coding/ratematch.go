package coding

import (
	"fmt"

	"example.org/vransim.git/phy/internal/ldpc"
)

// circularBuffer is the part of a codeword that may be sent (TS 38.212, 5.4.2.1).
// Its positions count from the start of the codeword, punctured columns included.
type circularBuffer struct {
	from, to int
	fillers  run
	starts   [4]int // k0 of each redundancy version
}

// run is the positions from to to−1.
type run struct{ from, to int }

func newCircularBuffer(l Layout, code *ldpc.Code, limitBits int) (circularBuffer, error) {
	from := ldpc.PuncturedColumns * l.Z
	n := code.CodewordBits() - from
	length := n
	if limitBits > 0 {
		length = min(n, limitBits)
	}
	if least := l.KPrime - from; length < least {
		return circularBuffer{}, fmt.Errorf("buffer limit of %d bits: want at least the %d systematic bits of a code block", limitBits, least)
	}
	b := circularBuffer{from: from, to: from + length, fillers: run{l.KPrime, code.InformationBits()}}
	for rv, a := range [2][4]int{{0, 17, 33, 56}, {0, 13, 25, 43}}[l.BaseGraph-1] {
		b.starts[rv] = from + l.Z*(a*length/n)
	}
	return b, nil
}

// appendRuns appends the runs of the codeword that make up a transmission of n bits, in order.
func (b *circularBuffer) appendRuns(runs []run, rv, n int) []run {
	for at := b.starts[rv]; n > 0; {
		switch {
		case at >= b.to:
			at = b.from
		case at >= b.fillers.from && at < b.fillers.to:
			at = b.fillers.to
		default:
			end := min(b.to, at+n)
			if at < b.fillers.from {
				end = min(end, b.fillers.from)
			}
			runs = append(runs, run{at, end})
			n, at = n-(end-at), end
		}
	}
	return runs
}
