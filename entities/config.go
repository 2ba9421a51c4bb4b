// Package entities holds the actors of a vRAN: vDUs, switches, links, RUs with their mode controllers, and UEs.
// Each owns its state and its energy meter, and acts on the events of one kernel.
//
// All the variants of a run live on that kernel side by side, so that one channel draw serves them all.
package entities

import (
	"time"

	"example.org/vransim.git/phy/coverage"
	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// Config describes a run.
type Config struct {
	Start, Duration time.Duration
	Period          time.Duration // of the records; the last is cut short if need be
	SlotsPerPeriod  int
	Hold            bool // freeze position and demand at each period's start

	Seed     uint64
	People   []string // ids, which name their random draws
	Variants []Variant
	Workers  int // at least 1; no record depends on it
	Recorder Recorder
}

// Variant is one network, and what its users ask of it.
type Variant struct {
	RUs      []RUSpec      // in the order of the map's, whose groups are the vDUs
	Map      *coverage.Map // shared between variants where it can be, and so is Link
	Link     *scheduler.Link
	Crowd    Crowd
	Receiver Receiver

	ServingRUs   int
	ByDistance   bool // a UE's best RUs are the nearest, not the strongest
	CoverageM    float64
	Interference bool

	NewPolicy     func() scheduler.Policy // called once for each vDU
	Thresholds    scheduler.Thresholds
	ControlPeriod time.Duration

	Slots *SlotSpec // nil at sampled fidelity; all the variants of a run have the same fidelity
}

// RUSpec is what an RU has beside its antenna.
type RUSpec struct {
	ID string // names its random draws
	power.Hardware
}

// Receiver describes the UEs.
type Receiver struct {
	HeightM       float64
	NoiseW        float64 // N0 Δf F
	HighLossShare float64 // of the buildings
}

// Crowd says what each person does. It must be safe for concurrent use.
type Crowd interface {
	At(person int, t time.Duration) Presence
}

// Presence is a person at one moment.
type Presence struct {
	DemandBPS  float64
	QuietUntil time.Duration // if there is no demand, there is none before this time either

	// These matter only if there is demand.
	XM, YM, SpeedMPS   float64
	Indoors, InVehicle bool
}
