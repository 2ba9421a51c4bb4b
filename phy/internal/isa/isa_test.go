package isa

import "testing"

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		override string
		want     Set
		refused  bool
	}{{"", AVX2, false}, {"off", Off, false}, {" AVX2", AVX2, false}, {"avx512", AVX2, true}, {"sse", AVX2, true}} {
		if got, err := choose(c.override, []Set{Off, AVX2}); got != c.want || (err != nil) != c.refused {
			t.Errorf("%q: got %v, %v", c.override, got, err)
		}
	}
}
