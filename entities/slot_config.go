package entities

import (
	"time"

	"example.org/vransim.git/entities/internal/traffic"
	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
	"example.org/vransim.git/sim"
)

// SlotSpec is what a variant needs at slot fidelity. The run's start, duration and period, the step and the SSB's
// period must be whole numbers of its slots.
type SlotSpec struct {
	Grid      *scheduler.Grid
	Step      time.Duration // between the moments at which UEs move and policies decide
	Traffic   TrafficSpec
	Fading    FadingSpec
	Sleep     SleepSpec
	Fronthaul FronthaulSpec
}

// TrafficModel is a way to turn a mean demand into packets.
type TrafficModel uint8

// The traffic models.
const (
	ConstantRate TrafficModel = iota
	PoissonFiles
	FullBuffer
)

// TrafficSpec describes the packets and the queue of each UE.
type TrafficSpec struct {
	Model      TrafficModel
	PacketBits int64 // or those of a file
	BufferBits int64
	Linger     time.Duration // for how long a UE whose demand has ended waits for the rest of its queue
	FullBPS    float64       // the link's highest rate; a full buffer is on for its demand's share of it, in each second
}

func (s *TrafficSpec) newSource(random sim.Stream) traffic.Source {
	switch s.Model {
	case PoissonFiles:
		return traffic.Poisson(random, s.PacketBits)
	case FullBuffer: // its bits come into being as they are sent
		return traffic.None()
	}
	return traffic.Constant(random, s.PacketBits)
}

// FadingSpec describes how the channel changes in time.
type FadingSpec struct {
	LeastSpeedMPS float64       // above 0
	HoldError     float64       // the mean square error allowed by keeping a channel for several slots
	CSIAge        time.Duration // of what the vDU knows
}

// SleepSpec says how RUs rest between transmissions, and what a change of mode takes.
type SleepSpec struct {
	Ladder                power.Ladder
	Deepest               power.Depth   // of an RU that its policy keeps awake
	LightAfter, DeepAfter time.Duration // of silence
	SSBPeriod             time.Duration // 0 for none
	Hysteresis            time.Duration // an RU keeps a mode for this long after its policy last chose it
}

// FronthaulSpec describes the way from a vDU through its switch to the RUs.
type FronthaulSpec struct {
	power.Fronthaul
	TrunkBPS    float64 // between the vDU and the switch
	Propagation time.Duration
	Deadline    time.Duration // from a symbol's leaving the vDU to its going on the air
	PortWake    time.Duration
}

// Delays is the distribution of packets' delays.
type Delays interface {
	// Quantile reports false if no packet was delivered.
	Quantile(share float64) (time.Duration, bool)
}
