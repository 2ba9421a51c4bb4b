// Package scheduler makes a vDU's decisions: the MCS, rank, power and share of each UE (Algorithm 2 of Park, Chae
// and Heath), and the mode of each RU. To try a policy of your own, implement Policy.
//
// A slot is evaluated in two pure steps, so that anyone can ask "what if": a Pricer turns one channel draw into a
// Menu of what each candidate would need, and a Sharer turns menus and demands into grants.
package scheduler

import (
	"cmp"
	"slices"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/eesm"
	"example.org/vransim.git/phy/power"
)

// Candidate is an MCS at a rank.
type Candidate struct {
	MCS, Rank    int
	RateBPS      float64 // on the whole band in every slot
	Beta         float64
	ThresholdLin float64 // the effective SNR to reach, any back-off included
	// BetaAt, if not nil, gives β at the mean SNR per subcarrier and stream.
	BetaAt func(snrDB float64) float64
}

// Rules are the options of link choice. The zero value has the defaults.
type Rules struct {
	FullShare    bool // fill every slot, whatever the demand
	BitsPerJoule bool // a lone UE gets the most scheduled bits per joule, not the least power
	ChargeEachRU bool // each RU is charged and limited on the whole power, not on what it radiates
	DropOnOutage bool // send nothing to a UE that no candidate satisfies
	Strategy     eesm.Strategy
}

// LinkSpec describes the downlink.
type LinkSpec struct {
	Candidates  []Candidate // at least one of rank 1
	Rules       Rules
	Subcarriers int     // K
	PrefixShare float64 // Ncp/K if the calibration has that term, else 0
	Fading      *channel.Fading
	Power       power.Model
	Impairments Impairments

	// Controllers foresee costs from draws of their own, with this fading and under this key.
	ForecastFading *channel.Fading
	ForecastKey    uint64
}

// Link is a LinkSpec made ready for use. It is safe for concurrent use.
type Link struct {
	spec       LinkSpec
	candidates []Candidate           // by rank, then by falling depth
	rankEnd    [eesm.MaxRank + 1]int // candidates[:rankEnd[r]] have rank r or less
	depths     []float64             // by candidate
	topRates   []float64             // by candidate: the highest rate from it to the end of its rank
	byRate     []int                 // candidates, the fastest first
	vduW       [eesm.MaxRank + 1]float64
	linkW      [eesm.MaxRank + 1]float64 // what a rank adds at full share
	forecasts  forecasts
}

// NewLink prepares a LinkSpec.
func NewLink(spec LinkSpec) *Link {
	l := &Link{spec: spec, candidates: slices.Clone(spec.Candidates)}
	depth := func(c Candidate) float64 { return eesm.Depth(c.ThresholdLin, c.Beta, spec.PrefixShare) }
	slices.SortStableFunc(l.candidates, func(a, b Candidate) int {
		return cmp.Or(cmp.Compare(a.Rank, b.Rank), cmp.Compare(depth(b), depth(a)))
	})
	for i, c := range l.candidates {
		l.depths, l.byRate = append(l.depths, depth(c)), append(l.byRate, i)
		for rank := c.Rank; rank <= eesm.MaxRank; rank++ {
			l.rankEnd[rank] = i + 1
		}
	}
	slices.SortStableFunc(l.byRate, func(a, b int) int { return cmp.Compare(l.candidates[b].RateBPS, l.candidates[a].RateBPS) })
	l.topRates = make([]float64, len(l.candidates))
	for i, c := range slices.Backward(l.candidates) {
		if l.topRates[i] = c.RateBPS; i+1 < l.rankEnd[c.Rank] {
			l.topRates[i] = max(c.RateBPS, l.topRates[i+1])
		}
	}
	for rank := range l.vduW {
		l.vduW[rank] = spec.Power.VDUW(float64(rank)) - spec.Power.VDUW(0)
		l.linkW[rank] = spec.Power.LinkW(float64(rank)) - spec.Power.LinkW(0)
	}
	return l
}

// Spec returns what the Link was made from.
func (l *Link) Spec() *LinkSpec { return &l.spec }

// Leg is an awake RU of a UE's serving set.
type Leg struct {
	RU   int     // the caller's index of it
	Key  uint64  // names it in channel draws
	Gain float64 // G / (N0 Δf F): the mean SNR of a watt on one subcarrier and antenna pair
	power.Hardware
	Mode   power.Mode
	XM, YM float64 // matter only if fading correlates between RUs
}

// transmitting returns the state of a leg that sends on the whole band.
func (leg *Leg) transmitting(radiatedW float64) power.RUState {
	return power.RUState{Hardware: leg.Hardware, Mode: leg.Mode, BandShare: 1, RadiatedW: radiatedW}
}

func (leg *Leg) silent() power.RUState { return power.RUState{Hardware: leg.Hardware, Mode: leg.Mode} }

func resized[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
