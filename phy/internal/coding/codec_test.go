package coding

import (
	"bytes"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/internal/vectortest"
)

// noiseless returns the LLRs of a clean reception.
func noiseless(coded []byte, magnitude int8) []int8 {
	llr := make([]int8, len(coded))
	for i, b := range coded {
		llr[i] = magnitude * (1 - 2*int8(b))
	}
	return llr
}

func TestEveryKnownFormatComesBack(t *testing.T) {
	for _, c := range vectortest.Read[pdschCase](t, "testdata", "pdsch.json") {
		for _, set := range isa.Available() {
			codec := newCodec(t, c.format(), set)
			payload, coded := pack(goldBits(c.TBS, c.PayloadCInit)), make([]byte, c.G)
			for _, rv := range []int{c.RV, 0} {
				codec.Encode(coded, payload, rv)
				codec.Combine(noiseless(coded, 100), rv)
			}
			got := make([]byte, len(payload))
			if !codec.Decode(got, 20) || !bytes.Equal(got, payload) {
				t.Errorf("%s on %v: the payload did not come back", c.Name, set)
			}
		}
	}
}
