package pdsch

import (
	"cmp"
	"math"
	"slices"
)

// weakness is the scratch space of WeakestFirst.
type weakness struct {
	cumulative, capacity []int64
	order                []int
}

// WeakestFirst returns the code blocks in the order in which they are likely to fail at the present SNRs: by rising
// mean of min(log2(1 + SNR), Qm). The next call overwrites the slice.
func (l *Link) WeakestFirst() []int {
	w, most := &l.weakness, float32(int(1)<<l.config.MCS.BitsPerSymbol)
	w.cumulative, w.capacity, w.order = append(w.cumulative[:0], 0), w.capacity[:0], w.order[:0]
	var sum int64
	for _, a := range l.amplitude {
		// A positive float's bits rise nearly in line with its logarithm.
		sum += int64(min(math.Float32bits(1+a*a), math.Float32bits(most)))
		w.cumulative = append(w.cumulative, sum)
	}
	for r := range l.CodeBlocks() {
		from, to := l.span(r)
		start := from % l.period
		w.capacity = append(w.capacity, (w.cumulative[start+to-from]-w.cumulative[start])/int64(to-from))
		w.order = append(w.order, r)
	}
	slices.SortStableFunc(w.order, func(a, b int) int { return cmp.Compare(w.capacity[a], w.capacity[b]) })
	return w.order
}
