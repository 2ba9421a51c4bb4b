package power

import "time"

// Depth is how far down a silent RU has gone.
type Depth uint8

// The depths. An RU in the mode Sleep is at DeepSleep.
const (
	NoSleep    Depth = iota
	MicroSleep       // entered and left at once, for nothing
	LightSleep
	DeepSleep
)

// Ladder describes light and deep sleep by the span between an RU's draw in micro sleep and asleep, so that it suits
// any RUModel.
type Ladder struct{ Light, Deep Stage }

// Stage is one depth of a Ladder.
type Stage struct {
	Level float64       // its draw: 0 is that asleep, 1 that in micro sleep
	Time  time.Duration // to go down and up again

	// The extra energy of going down and up is EnergyJ, and SpanS seconds of the span.
	EnergyJ, SpanS float64
}

// Rung is one depth of one RU. A gap t ≥ Time at that depth costs DrawW t + EnergyJ.
type Rung struct {
	DrawW, EnergyJ float64
	Time           time.Duration
}

// Rungs returns, by Depth, what an RU that is awake in a mode can go down to.
func (l Ladder) Rungs(model RUModel, hardware Hardware, mode Mode) [DeepSleep + 1]Rung {
	asleepW := model.RU(RUState{Hardware: hardware}).TotalW
	microW := model.RU(RUState{Hardware: hardware, Mode: mode, Dozing: true}).TotalW
	rung := func(s Stage) Rung {
		return Rung{DrawW: asleepW + s.Level*(microW-asleepW), EnergyJ: s.EnergyJ + s.SpanS*max(0, microW-asleepW), Time: s.Time}
	}
	return [...]Rung{
		NoSleep:    {DrawW: model.RU(RUState{Hardware: hardware, Mode: mode}).TotalW},
		MicroSleep: {DrawW: microW},
		LightSleep: rung(l.Light),
		DeepSleep:  rung(l.Deep),
	}
}
