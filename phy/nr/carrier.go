package nr

import (
	"fmt"
	"time"
)

// SubcarriersPerPRB is the width of a physical resource block.
const SubcarriersPerPRB = 12

// Carrier is an OFDM carrier with the normal cyclic prefix.
type Carrier struct {
	Numerology int // μ: the subcarrier spacing is 15 kHz × 2^μ
	PRBs       int
}

// NewCarrier returns the carrier that fills a channel bandwidth of TS 38.101-1.
func NewCarrier(numerology, bandwidthMHz int) (Carrier, error) {
	if numerology < 0 || numerology > 2 {
		return Carrier{}, fmt.Errorf("numerology %d: want 0, 1 or 2", numerology)
	}
	var allowed []int
	for _, row := range channelPRBs {
		if row.spacingKHz != 15<<numerology {
			continue
		}
		if row.bandwidthMHz == bandwidthMHz {
			return Carrier{Numerology: numerology, PRBs: row.prbs}, nil
		}
		allowed = append(allowed, row.bandwidthMHz)
	}
	return Carrier{}, fmt.Errorf("NR has no %d MHz channel at numerology %d; want one of %v", bandwidthMHz, numerology, allowed)
}

// SpacingHz returns the subcarrier spacing Δf.
func (c Carrier) SpacingHz() float64 { return float64(int(15000) << c.Numerology) }

// Subcarriers returns K.
func (c Carrier) Subcarriers() int { return SubcarriersPerPRB * c.PRBs }

// Slot returns the length of a slot of 14 symbols.
func (c Carrier) Slot() time.Duration { return time.Millisecond >> c.Numerology }

// FFTSize returns the smallest power of two, 128 or more, of which the subcarriers fill at most 85%.
func (c Carrier) FFTSize() int {
	size := 128
	for 85*size < 100*c.Subcarriers() {
		size *= 2
	}
	return size
}

// PrefixSamples returns N_cp of the symbols that do not start a half millisecond (TS 38.211, 5.3.1).
func (c Carrier) PrefixSamples() int { return 144 * c.FFTSize() / 2048 }
