package simulation

import (
	"context"
	"slices"
	"time"

	"example.org/vransim.git/entities"
	"example.org/vransim.git/results"
)

// trial records a small part of a run.
type trial struct {
	*Totals
	wallTime    time.Duration
	slotRecords int64
	scale       float64           // the whole run over the part
	rows        []results.SlotRow // the first few

	began   time.Time
	periods []time.Duration // how long each took
}

// trialConfig leaves users' own policies out, since they may keep state or talk to another program.
func (s *Simulation) trialConfig(t *trial) entities.Config {
	config := s.Config(t)
	for i := range config.Variants {
		config.Variants[i].NewPolicy = builtinPolicy(&s.scenario.Variants[i].Settings)
	}
	return config
}

// trySampled runs a few long periods of a few slots, at sampled fidelity whatever the scenario's.
func (s *Simulation) trySampled(ctx context.Context) (*trial, error) {
	const periods, ueSlots = 8, 1000
	t := &trial{Totals: s.NewTotals(ctx)}
	config := s.trialConfig(t)
	config.Period = max(config.Period, (config.Duration+periods-1)/periods)
	config.SlotsPerPeriod = min(config.SlotsPerPeriod, 2+ueSlots/periods/len(s.ids))
	for i := range config.Variants {
		config.Variants[i].Slots = nil
	}
	if err := entities.Run(config); err != nil {
		return nil, err
	}
	slices.Sort(t.periods) // for the median, since the first periods also fill the controllers' tables
	t.wallTime = t.periods[(len(t.periods)-1)/2] * time.Duration(len(t.periods))
	t.scale = float64(s.slots()) / float64(len(t.periods)*config.SlotsPerPeriod)
	return t, nil
}

// trySlots runs windows that are spread over the run, and longer ones until they take long enough to time.
func (s *Simulation) trySlots(ctx context.Context) (*trial, error) {
	const mostWindows, enough = 12, 200 * time.Millisecond
	run := &s.scenario.Base.Run
	for window := 20 * time.Millisecond; ; window *= 4 {
		t := &trial{Totals: s.NewTotals(ctx)}
		config := s.trialConfig(t)
		config.Duration = min(window, run.Duration)
		config.Period = config.Duration
		windows := min(mostWindows, run.Duration/config.Duration)
		for i := range windows {
			share := run.Duration / windows
			config.Start, t.began = run.Start+(share*i+(share-config.Duration)/2).Truncate(time.Millisecond), time.Time{}
			if err := entities.Run(config); err != nil {
				return nil, err
			}
		}
		for _, period := range t.periods {
			t.wallTime += period
		}
		if t.scale = float64(run.Duration) / float64(windows*config.Duration); t.wallTime >= enough || t.scale < 2 {
			return t, nil
		}
	}
}

func (t *trial) VDU(s entities.ServiceRecord) {
	if t.Totals.VDU(s); s.Variant == 0 && s.Index == 0 {
		t.periods, t.began = append(t.periods, time.Since(t.began)), time.Now()
	}
}

func (t *trial) Slot(s entities.SlotRecord) {
	const mostRows = 1 << 16
	if t.slotRecords++; len(t.rows) < mostRows {
		t.rows = append(t.rows, slotRow(&s, s.UE))
	}
}

func (t *trial) Reached(now time.Duration) error {
	if t.began.IsZero() {
		t.began = time.Now()
	}
	return t.Totals.Reached(now)
}
