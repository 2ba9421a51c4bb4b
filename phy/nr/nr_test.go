package nr

import (
	"strings"
	"testing"
	"time"

	"example.org/vransim.git/phy/internal/vectortest"
)

func TestTransportBlockKnownAnswers(t *testing.T) {
	for _, c := range vectortest.Read[struct {
		Table     int     `json:"mcs_table"`
		Index     int     `json:"mcs_index"`
		Qm        int     `json:"qm"`
		RateX1024 float64 `json:"rate_x1024"`
		Symbols   int     `json:"n_symb"`
		DMRS      int     `json:"n_dmrs_per_prb"`
		Overhead  int     `json:"n_oh_per_prb"`
		Layers    int     `json:"layers"`
		PRBs      int     `json:"n_prb"`
		TBS       int     `json:"tbs"`
	}](t, vectortest.Dir(), "tbs.json") {
		mcs, err := LookupMCS(c.Table, c.Index)
		if want := (MCS{c.Index, c.Qm, c.RateX1024 / 1024}); err != nil || mcs != want {
			t.Fatalf("%+v: got %+v, error %v", c, mcs, err)
		}
		grant := Grant{PRBs: c.PRBs, REsPerPRB: SubcarriersPerPRB*c.Symbols - c.DMRS - c.Overhead, Layers: c.Layers}
		if got := mcs.TransportBlockBits(grant); got != c.TBS {
			t.Errorf("%+v: got %d bits", c, got)
		}
	}
}

func TestCarriers(t *testing.T) {
	type sizes struct {
		prbs, subcarriers, fftSize, prefixSamples int
		spacingHz                                 float64
		slot                                      time.Duration
	}
	for _, c := range []struct {
		numerology, bandwidthMHz int
		want                     sizes
	}{
		{0, 5, sizes{25, 300, 512, 36, 15e3, time.Millisecond}},
		{0, 20, sizes{106, 1272, 2048, 144, 15e3, time.Millisecond}},
		{1, 5, sizes{11, 132, 256, 18, 30e3, 500 * time.Microsecond}},
		{1, 100, sizes{273, 3276, 4096, 288, 30e3, 500 * time.Microsecond}},
		{2, 100, sizes{135, 1620, 2048, 144, 60e3, 250 * time.Microsecond}},
	} {
		k, err := NewCarrier(c.numerology, c.bandwidthMHz)
		if got := (sizes{k.PRBs, k.Subcarriers(), k.FFTSize(), k.PrefixSamples(), k.SpacingHz(), k.Slot()}); err != nil || got != c.want {
			t.Errorf("numerology %d, %d MHz: got %+v, error %v; want %+v", c.numerology, c.bandwidthMHz, got, err, c.want)
		}
	}
}

func TestErrorsSayWhatIsAllowed(t *testing.T) {
	mcsError := func(table, index int) error { _, err := LookupMCS(table, index); return err }
	carrierError := func(numerology, mhz int) error { _, err := NewCarrier(numerology, mhz); return err }
	for want, err := range map[string]error{
		"want 1, 2 or 3":      mcsError(4, 0),
		"indices 0 to 27":     mcsError(2, 28),
		"indices 0 to 28":     mcsError(1, -1),
		"want 0, 1 or 2":      carrierError(3, 100),
		"want one of [5 10 1": carrierError(0, 100),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want one with %q", err, want)
		}
	}
}
