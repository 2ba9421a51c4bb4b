package coding

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"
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

// The receiver must add each LLR to the place that the encoder took its bit from, and nowhere else.
func TestCombineMirrorsEncode(t *testing.T) {
	for _, c := range vectortest.Read[pdschCase](t, "testdata", "pdsch.json") {
		codec := newCodec(t, c.format(), isa.Active())
		last, coded := c.C-1, make([]byte, c.G)
		from, to := codec.BlockSpan(last)
		for rv := range 4 {
			codec.Encode(coded, pack(goldBits(c.TBS, c.PayloadCInit)), rv)
			codec.ResetBlock(last)
			codec.CombineBlock(last, noiseless(coded[from:to], 1), rv)
			agreement, total := 0, 0
			for i, bit := range codec.codeword { // that of the last block
				x := int(codec.soft[last].llr[i])
				if i >= c.KPrime && i < c.KPrime+c.Fillers {
					x -= math.MaxInt8
				}
				agreement, total = agreement+x*(1-2*int(bit)), total+max(x, -x)
			}
			if agreement != to-from || total != to-from {
				t.Errorf("%s, RV %d: the buffer holds %d LLRs that agree by %d, want %d", c.Name, rv, total, agreement, to-from)
			}
		}
	}
}

func TestRetransmissionsRescueABlock(t *testing.T) {
	l := newLink(t, 10, 52, 6.5, isa.Active()) // 2 dB under the threshold
	got := make([]byte, len(l.payload))
	for rv := range 4 {
		l.begin()
		if l.Decode(got, 20) {
			t.Error("empty buffers decode")
		}
		if l.transmit(0); l.Decode(got, 20) {
			t.Error("one transmission decodes below capacity")
		}
		if l.transmit(rv); !l.Decode(got, 20) || !bytes.Equal(got, l.payload) {
			t.Errorf("RV 0 and RV %d together do not decode", rv)
		}
	}
}

func TestBlocksStandAlone(t *testing.T) {
	l := newLink(t, 10, 52, 15, isa.Active())
	l.begin()
	l.transmit(0)
	from, to := l.BlockSpan(1)
	l.ResetBlock(1)
	l.CombineBlock(1, make([]int8, to-from), 0)
	got := make([]byte, len(l.payload))
	if !l.DecodeBlock(2, 20) || l.DecodeBlock(1, 20) || !l.DecodeBlock(0, 20) || l.Decode(got, 20) {
		t.Error("with block 1 erased, want it and the transport block to fail, and no other")
	}
	if l.CombineBlock(1, l.llr[from:to], 0); !l.Decode(got, 20) || !bytes.Equal(got, l.payload) {
		t.Error("with block 1 restored the payload did not come back")
	}
}

func TestTransportCRCCatchesABlockOfAnotherPayload(t *testing.T) {
	l := newLink(t, 10, 52, 15, isa.Active())
	l.begin()
	l.transmit(0)
	from, to := l.BlockSpan(1)
	stale := slices.Clone(l.llr[from:to])
	l.begin()
	l.transmit(0)
	l.ResetBlock(1)
	l.CombineBlock(1, stale, 0)
	if !l.DecodeBlock(1, 20) || l.Decode(l.payload, 20) {
		t.Error("want the stale code block to pass and the transport block to fail")
	}
}

func TestNoAllocationOnceWarm(t *testing.T) {
	l := newLink(t, 19, 24, 25, isa.Active())
	sequence := make([]byte, len(l.coded))
	if n := testing.AllocsPerRun(3, func() {
		l.begin()
		for _, rv := range []int{0, 2, 3, 1} {
			l.transmit(rv)
			l.Decode(l.payload, 20)
		}
		Gold(sequence, 1)
		Scramble(l.coded, sequence)
		Descramble(l.llr, sequence)
	}); n != 0 {
		t.Errorf("%g allocations a block", n)
	}
}

func TestBadFormatsAreNamed(t *testing.T) {
	for want, spoil := range map[string]func(*Format){
		"payload of 0 bits":         func(f *Format) { f.PayloadBits = 0 },
		"payload of 50185 bits":     func(f *Format) { f.PayloadBits++ },
		"split into 6 code blocks":  func(f *Format) { f.PayloadBits += 8 },
		"3 bits per symbol":         func(f *Format) { f.BitsPerSymbol = 3 },
		"5 layers":                  func(f *Format) { f.Layers = 5 },
		"85177 coded bits":          func(f *Format) { f.CodedBits++ },
		"want at least 12":          func(f *Format) { f.CodedBits = 10 },
		"code rate 602":             func(f *Format) { f.CodeRate = 602 },
		"code rate NaN":             func(f *Format) { f.CodeRate = math.NaN() },
		"buffer limit of -1":        func(f *Format) { f.BufferLimitBits = -1 },
		"the 7624 systematic bits ": func(f *Format) { f.BufferLimitBits = 100 },
	} {
		f := Format{PayloadBits: 50184, CodedBits: 85176, BitsPerSymbol: 2, Layers: 1, CodeRate: 0.588}
		spoil(&f)
		if _, err := NewCodec(f, isa.Off); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}

// BenchmarkChain times each stage for a transport block of 273 PRB at its 1% threshold.
func BenchmarkChain(b *testing.B) {
	for _, p := range referencePoints {
		l := newLink(b, p.mcs, 273, p.srsRANDB, isa.Active())
		l.begin()
		l.transmit(0)
		sequence := goldBits(len(l.coded), 1)
		for _, stage := range []struct {
			name string
			run  func()
		}{
			{"encode", func() { l.Encode(l.coded, l.payload, 0) }},
			{"combine", func() { l.Reset(); l.Combine(l.llr, 0) }},
			{"decode", func() { l.Decode(l.payload, 20) }},
			{"gold", func() { Gold(sequence, 1) }},
			{"scramble", func() { Scramble(l.coded, sequence); Descramble(l.llr, sequence) }},
		} {
			b.Run(fmt.Sprintf("mcs%d/%s", p.mcs, stage.name), func(b *testing.B) {
				for b.Loop() {
					stage.run()
				}
				b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*l.Layout().CodeBlocks), "µs/code-block")
			})
		}
	}
}
