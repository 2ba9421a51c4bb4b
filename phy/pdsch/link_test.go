package pdsch

import (
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/pdsch/internal/ofdm"
)

func newTestLink(t testing.TB, index, prbs, layers int) *Link {
	t.Helper()
	mcs, err := nr.LookupMCS(2, index)
	if err != nil {
		t.Fatal(err)
	}
	l, err := NewLink(Config{Carrier: nr.Carrier{Numerology: 1, PRBs: prbs}, MCS: mcs, Layers: layers, Iterations: 20})
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func flat(snrDB float64) func(int, int) float32 {
	snr := float32(math.Pow(10, snrDB/10))
	return func(int, int) float32 { return snr }
}

func send(l *Link, key uint64) {
	l.NewBlock(key)
	l.Transmit(0, key)
}

// capacityDB is where each QAM's bit-wise capacity equals the rate. workingDB is 0.2 dB above where srsRAN's decoder
// (commit 4bf1543, 20 iterations, exact LLRs) loses 1% of these transport blocks.
var waterfalls = []struct {
	index                 int
	capacityDB, workingDB float64
}{{4, 1.32, 2.53}, {10, 7.57, 8.75}, {19, 16.57, 17.73}, {27, 24.01, 26.04}}

func TestWaterfallLiesBetweenCapacityAndAnotherDecoder(t *testing.T) {
	const blocks = 20
	for _, w := range waterfalls {
		l, lost := newTestLink(t, w.index, 273, 1), 0
		for key := range uint64(blocks) {
			send(l, key)
			if l.SetSNR(flat(w.capacityDB)); l.TryCodeBlock(0) {
				t.Errorf("MCS %d decodes at capacity", w.index)
			}
			l.codec.Reset()
			if l.SetSNR(flat(w.workingDB)); !l.Receive() {
				lost++
			}
		}
		if lost > 1 {
			t.Errorf("MCS %d: lost %d of %d blocks at %g dB", w.index, lost, blocks, w.workingDB)
		}
	}
}

func TestRetransmissionsCombine(t *testing.T) {
	l := newTestLink(t, 19, 24, 2)
	l.SetSNR(flat(12))
	for _, rv := range []int{1, 2, 3} {
		if send(l, 1); l.Receive() {
			t.Fatal("decoded 4 dB under capacity")
		}
		if l.Transmit(rv, 2); !l.Receive() {
			t.Errorf("RV 0 and RV %d together do not decode", rv)
		}
	}
}

func TestDarkSubcarriersSinkOnlyTheBlocksOnThem(t *testing.T) {
	l := newTestLink(t, 27, 273, 1)
	send(l, 1)
	l.SetSNR(func(_, k int) float32 { return float32(min(k/200, 1)) * 1e5 })
	var decoded []bool
	for _, r := range l.WeakestFirst() {
		decoded = append(decoded, l.TryCodeBlock(r))
	}
	// Each of the 13 symbols has one dark run, which at worst two blocks share.
	if first := slices.Index(decoded, true); first < 13 || first > 26 || slices.Contains(decoded[first+2:], false) {
		t.Errorf("decoded, weakest first: %v", decoded)
	}
}

// echoes is a medium of a few random taps for each antenna pair, with mean SNR snrDB.
func echoes(rx, tx, subcarriers int, snrDB float64) Medium {
	return Medium{
		Power: slices.Repeat([]float32{flat(snrDB)(0, 0)}, subcarriers),
		Responses: func(count int, spacingHz float64) [][][]complex64 {
			random, responses := rand.New(rand.NewPCG(8, 9)), make([][][]complex64, rx)
			for pair := range rx * tx {
				response := make([]complex64, count)
				for range 2 {
					gain, delayS := complex(random.NormFloat64(), random.NormFloat64())/2, 800e-9*random.Float64()
					for i := range response {
						response[i] += complex64(gain * cmplx.Rect(1, -2*math.Pi*float64(i-count/2)*spacingHz*delayS))
					}
				}
				responses[pair/tx] = append(responses[pair/tx], response)
			}
			return responses
		},
	}
}

func TestWaveformLeavesTheShortCutsUnitNoise(t *testing.T) {
	for layers := 1; layers <= 4; layers++ {
		l := newTestLink(t, 19, 24, layers)
		send(l, 1)
		re, im := slices.Clone(l.signal.Re), slices.Clone(l.signal.Im)
		l.Propagate(echoes(layers, 6, 288, 28), 2)
		power := 0.0
		for i := range l.symbols {
			power += math.Pow(float64(l.amplitude[i%l.period])*math.Hypot(float64(l.signal.Re[i]-re[i]), float64(l.signal.Im[i]-im[i])), 2)
		}
		if power /= float64(l.symbols); math.Abs(power-1) > 0.05 || !l.Receive() {
			t.Errorf("%d layers: error power %.3f, want 1 and a decoded block", layers, power)
		}
	}
}

func TestDMRSShowsTheEffectiveChannel(t *testing.T) {
	l := newTestLink(t, 4, 11, 4)
	send(l, 1)
	received, effective := l.radiate(echoes(4, 4, 132, 60), 2)
	for rx, grid := range received {
		for k, got := range grid[dmrsSymbol] {
			for q, g := range effective[k][rx] {
				got -= g * ofdm.DMRS{Symbol: dmrsSymbol}.Port(q, 132)[k]
			}
			if cmplx.Abs(got) > 20 { // of a signal of about 1000
				t.Fatalf("antenna %d, subcarrier %d: off by %v", rx, k, got)
			}
		}
	}
}

func TestCodeBlocksAgreesWithTheCodec(t *testing.T) {
	for index := 0; index < 28; index += 3 {
		for _, prbs := range []int{1, 3, 7, 24, 106, 273} {
			l := newTestLink(t, index, prbs, 1+prbs%2)
			if bits, count := CodeBlocks(l.config.MCS, 8*len(l.payload)); bits != l.CodeBlockBits() || count != l.CodeBlocks() {
				t.Errorf("MCS %d, %d PRBs: %d of %d bits, want %d of %d", index, prbs, count, bits, l.CodeBlocks(), l.CodeBlockBits())
			}
		}
	}
}

func TestImpossibleLinksAreNamed(t *testing.T) {
	for want, change := range map[string]func(*Config){
		"276 PRBs":             func(c *Config) { c.Carrier.PRBs = 276 },
		"rank 5":               func(c *Config) { c.Layers = 5 },
		"0 decoder iterations": func(c *Config) { c.Iterations = 0 },
		"payload of 7 bits":    func(c *Config) { c.PayloadBits = 7 },
	} {
		config := newTestLink(t, 4, 1, 1).config
		change(&config)
		if _, err := NewLink(config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error about %s", err, want)
		}
	}
}

func BenchmarkTransportBlock(b *testing.B) {
	for _, w := range waterfalls {
		b.Run(fmt.Sprint("MCS", w.index), func(b *testing.B) {
			l, key := newTestLink(b, w.index, 273, 1), uint64(0)
			l.SetSNR(flat(w.workingDB))
			for ; b.Loop(); key++ {
				send(l, key)
				l.Receive()
			}
			b.ReportMetric(float64(8*len(l.payload)*b.N)/b.Elapsed().Seconds()/1e6, "Mbit/s")
		})
	}
}
