package ofdm

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"testing"

	"example.org/vransim.git/phy/internal/vectortest"
	"example.org/vransim.git/phy/nr"
)

func TestDMRSKnownAnswers(t *testing.T) {
	type answer struct {
		Slot, Symbol int
		ID           int          `json:"n_id"`
		Choice       int          `json:"n_scid"`
		Seed         uint32       `json:"c_init"`
		R            [][2]float64 `json:"r_times_sqrt2"`
	}
	for _, want := range vectortest.Read[answer](t, "testdata", "dmrs.json") {
		d := DMRS{Slot: want.Slot, Symbol: want.Symbol, ID: want.ID, Choice: want.Choice}
		if d.seed() != want.Seed {
			t.Errorf("%+v: c_init %d, want %d", d, d.seed(), want.Seed)
		}
		symbol := d.Port(0, 2*len(want.R))
		for m, r := range want.R {
			if cmplx.Abs(symbol[2*m]-complex(r[0], r[1])) > 1e-12 {
				t.Errorf("%+v: r[%d] = %v, want %v", d, m, symbol[2*m], r)
			}
		}
	}
}

func TestPortsAreOrthogonalOverFourSubcarriers(t *testing.T) {
	d := DMRS{Symbol: 2}
	for p := range 4 {
		for q := range 4 {
			var sum, want complex128
			for k := 4; k < 8; k++ {
				sum += d.Port(p, 12)[k] * cmplx.Conj(d.Port(q, 12)[k])
			}
			if p == q {
				want = 4
			}
			if cmplx.Abs(sum-want) > 1e-12 {
				t.Errorf("ports %d and %d: inner product %v, want %v", p, q, sum, want)
			}
		}
	}
}

func TestSlotLastsHalfAMillisecond(t *testing.T) {
	carrier := nr.Carrier{Numerology: 1, PRBs: 273}
	if got := len(NewModulator(carrier).Modulate(NewGrid(carrier.Subcarriers()))); got != 61440 {
		t.Errorf("%d samples, want 61440", got)
	}
}

// echoErrorDB sends a grid through one pure delay, and returns how far the result is from the grid times e^(−j2πfτ).
func echoErrorDB(delayS float64) float64 {
	carrier, random := nr.Carrier{Numerology: 1, PRBs: 51}, rand.New(rand.NewPCG(1, 1))
	m, grid := NewModulator(carrier), NewGrid(carrier.Subcarriers())
	for _, symbol := range grid {
		for k := range symbol {
			symbol[k] = cmplx.Rect(1, 2*math.Pi*random.Float64())
		}
	}
	count, spacingHz := m.Multipath().Frequencies()
	response := make([]complex64, count)
	for i := range response {
		response[i] = complex64(cmplx.Rect(1, -2*math.Pi*float64(i-count/2)*spacingHz*delayS))
	}
	received := m.Demodulate(m.Multipath().Apply([][][]complex64{{response}}, [][]complex128{m.Modulate(grid)})[0])
	power := 0.0
	for l, symbol := range received {
		for k, got := range symbol {
			power += math.Pow(cmplx.Abs(got-grid[l][k]*complex128(response[m.Multipath().Subcarrier(k)])), 2)
		}
	}
	return 10 * math.Log10(power/float64(SymbolsPerSlot*carrier.Subcarriers()))
}

func TestPrefixAbsorbsOnlyEchoesShorterThanItself(t *testing.T) {
	if got := echoErrorDB(865e-9); got > -50 {
		t.Errorf("echo within the prefix: error of %.1f dB, want under −50", got)
	}
	if got := echoErrorDB(5e-6); got < -15 {
		t.Errorf("echo beyond the prefix: error of %.1f dB, want over −15", got)
	}
}
