package coding

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"example.org/vransim.git/phy/internal/isa"
	"example.org/vransim.git/phy/nr"
)

// awgn sends bits as QAM through white noise and gives their exact LLRs. It treats I and Q as
// two independent PAM signals, and tabulates the LLRs finely against the received value.
type awgn struct {
	random      *rand.Rand
	bitsPerAxis int
	levels      []float64 // by the bits of an axis, first bit lowest, in steps of the table
	llrs        [][4]int8
}

const stepsPerSigma = 128

func newAWGN(qm int, snrDB float64, seed uint64) *awgn {
	m := qm / 2
	a := &awgn{random: rand.New(rand.NewPCG(seed, 0)), bitsPerAxis: m, levels: make([]float64, 1<<m)}
	energy := 2 * (math.Exp2(float64(qm)) - 1) / 3
	step := math.Sqrt(energy/2*math.Pow(10, -snrDB/10)) / stepsPerSigma
	centre := float64(len(a.levels))/step + 10*stepsPerSigma
	for v := range a.levels {
		x := 0.0 // TS 38.211, 5.1
		for i := m - 1; i >= 0; i-- {
			x = float64(1-2*(v>>i&1)) * (float64(int(1)<<(m-1-i)) - x)
		}
		a.levels[v] = centre + x/step
	}
	a.llrs = make([][4]int8, int(2*centre))
	for y := range a.llrs {
		for i := range m {
			var likelihood [2]float64
			for v, level := range a.levels {
				d := (float64(y) + 0.5 - level) / stepsPerSigma
				likelihood[v>>i&1] += math.Exp(-d * d / 2)
			}
			a.llrs[y][i] = int8(max(-127, min(127, math.Round(LLRScale*math.Log(likelihood[0]/likelihood[1])))))
		}
	}
	return a
}

func (a *awgn) send(llr []int8, bits []byte) {
	m := a.bitsPerAxis
	for symbol := 0; symbol < len(bits); symbol += 2 * m {
		for first := symbol; first < symbol+2; first++ {
			v := 0
			for i := range m {
				v |= int(bits[first+2*i]) << i
			}
			received := &a.llrs[int(a.levels[v]+stepsPerSigma*a.random.NormFloat64())]
			for i := range m {
				llr[first+2*i] = received[i]
			}
		}
	}
}

// link is a codec on a channel, with the buffers between them.
type link struct {
	*Codec
	channel        *awgn
	payload, coded []byte
	llr            []int8
}

// newLink carries an MCS of table 2 on 156 elements of each PRB and one layer.
func newLink(t testing.TB, index, prbs int, snrDB float64, set isa.Set) *link {
	t.Helper()
	mcs, err := nr.LookupMCS(2, index)
	if err != nil {
		t.Fatal(err)
	}
	f := Format{
		PayloadBits: mcs.TransportBlockBits(nr.Grant{PRBs: prbs, REsPerPRB: 156, Layers: 1}),
		CodedBits:   prbs * 156 * mcs.BitsPerSymbol, BitsPerSymbol: mcs.BitsPerSymbol, Layers: 1, CodeRate: mcs.CodeRate,
	}
	return &link{newCodec(t, f, set), newAWGN(f.BitsPerSymbol, snrDB, 1), make([]byte, f.PayloadBits/8), make([]byte, f.CodedBits), make([]int8, f.CodedBits)}
}

// begin empties the receiver and draws a new payload.
func (l *link) begin() {
	l.Reset()
	for i := range l.payload {
		l.payload[i] = byte(l.channel.random.Uint32())
	}
}

func (l *link) transmit(rv int) {
	l.Encode(l.coded, l.payload, rv)
	l.channel.send(l.llr, l.coded)
	l.Combine(l.llr, rv)
}

// errors counts the failures among n first transmissions, at 20 iterations.
func (l *link) errors(t testing.TB, n int) (failed int) {
	got := make([]byte, len(l.payload))
	for range n {
		l.begin()
		l.transmit(0)
		if !l.Decode(got, 20) {
			failed++
		} else if string(got) != string(l.payload) {
			t.Error("a wrong payload passed the CRCs")
		}
	}
	return failed
}

// referencePoints gives, for 273 PRB, the SNR at which srsRAN's decoder (4bf1543, 20 iterations,
// exact LLRs) loses 1% of transport blocks, and the least SNR that the QAM's bit-wise capacity allows.
var referencePoints = []struct {
	mcs                  int
	srsRANDB, capacityDB float64
}{{4, 2.33, 1.32}, {10, 8.55, 7.57}, {19, 17.53, 16.57}, {27, 25.84, 24.01}}

func TestThresholdsLieBetweenCapacityAndSrsRAN(t *testing.T) {
	blocks := 300
	if isa.Active() == isa.Off {
		blocks = 4
	}
	for _, p := range referencePoints {
		if failed := newLink(t, p.mcs, 273, p.srsRANDB, isa.Active()).errors(t, blocks); failed > blocks/100 {
			t.Errorf("MCS %d at %g dB: %d of %d blocks failed, want at most 1%%", p.mcs, p.srsRANDB, failed, blocks)
		}
		if failed := newLink(t, p.mcs, 273, p.capacityDB, isa.Active()).errors(t, 4); failed != 4 {
			t.Errorf("MCS %d at capacity, %g dB: %d of 4 blocks failed, want all", p.mcs, p.capacityDB, failed)
		}
	}
}

var thresholdBlocks = flag.Int("thresholds", 0, "measure the AWGN thresholds with this many transport blocks a point")

// TestMeasureThresholds walks down in SNR to the 1% crossing, and interpolates it in log BLER.
func TestMeasureThresholds(t *testing.T) {
	n := *thresholdBlocks
	if n == 0 {
		t.Skip("takes minutes; run with -v -thresholds 3000")
	}
	const stepDB = 0.05
	for _, p := range referencePoints {
		t.Run(fmt.Sprint("mcs", p.mcs), func(t *testing.T) {
			previous := math.NaN()
			for snrDB := p.srsRANDB; snrDB > p.capacityDB; snrDB -= stepDB {
				bler := max(0.5, float64(newLink(t, p.mcs, 273, snrDB, isa.Active()).errors(t, n))) / float64(n)
				t.Logf("%.2f dB: BLER %.2g", snrDB, bler)
				if bler > 0.01 {
					threshold := snrDB + stepDB*math.Log(bler/0.01)/math.Log(bler/previous)
					if t.Logf("threshold %.2f dB, srsRAN %.2f dB", threshold, p.srsRANDB); math.IsNaN(threshold) {
						t.Error("worse than srsRAN")
					}
					return
				}
				previous = bler
			}
			t.Error("no crossing above capacity")
		})
	}
}
