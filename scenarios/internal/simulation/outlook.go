package simulation

import (
	"context"
	"fmt"
	"slices"
	"time"

	"example.org/vransim.git/entities"
	"example.org/vransim.git/results"
)

// Outlook says how big a run will be.
type Outlook struct {
	RUs, VDUs      int
	People         results.People
	Variants       []string
	Periods, Slots int64
	Duration       time.Duration // simulated
	WallTime       time.Duration // from a short trial on this machine
	TraceBytes     int64         // about, and with slots.arrow
	SlotBytes      int64         // of slots.arrow alone
	Warnings       []string
}

// Bytes of a row of the traces, which compress a little further.
const powerRowBytes, throughputRowBytes, slotRowBytes = 70, 75, 40

// Outlook tries a few slots, spread over the run, to see how long all will take and whether the network copes.
func (s *Simulation) Outlook(ctx context.Context) (Outlook, error) {
	base := &s.scenario.Base
	o := Outlook{
		RUs: len(s.layout.RUs), VDUs: len(s.layout.VDUs), People: s.People(), Variants: variantNames(s.scenario),
		Periods: base.Run.Periods(), Slots: base.Run.Periods() * int64(base.Run.SlotsPerPeriod), Duration: base.Run.Duration,
		Warnings: s.warnings[:len(s.warnings):len(s.warnings)],
	}
	const trialPeriods, trialUESlots = 8, 1000
	clock := &stopwatch{Totals: s.NewTotals(ctx)}
	trial := s.Config(clock)
	trial.Period = max(trial.Period, (trial.Duration+trialPeriods-1)/trialPeriods)
	trial.SlotsPerPeriod = min(trial.SlotsPerPeriod, 2+trialUESlots/trialPeriods/len(s.ids))
	if err := entities.Run(trial); err != nil {
		return o, err
	}
	o.WallTime = time.Duration(float64(clock.typicalPeriod()) / float64(trial.SlotsPerPeriod) * float64(o.Slots))

	traced, variants := base.Output.UEShare(), float64(len(s.variants))
	periodBytes := float64(2*(o.RUs+o.VDUs))*powerRowBytes + (traced*float64(len(s.ids))+float64(o.VDUs))*throughputRowBytes
	for i := range clock.variants {
		v := &clock.variants[i]
		if base.Output.Slots {
			o.SlotBytes += int64(traced * v.activeS / base.Run.Duration.Seconds() * float64(o.Slots) * slotRowBytes)
		}
		if v.DeliveredBits < 0.8*v.DemandBits {
			o.Warnings = append(o.Warnings, fmt.Sprintf(
				"the offered load is past the capacity of variant %q: a trial served %.0f%% of it, with up to %.0f Mbit/s asked of one vDU "+
					"(a shared one fills up near 500); lower traffic.peak_mbps or layout.rus_per_vdu, or add sites or power",
				v.Name, 100*v.DeliveredBits/v.DemandBits, v.busiestVDUBPS/1e6))
		}
	}
	o.TraceBytes = int64(variants*float64(o.Periods)*periodBytes) + o.SlotBytes
	return o, nil
}

// stopwatch times each period of a trial.
type stopwatch struct {
	*Totals
	began   time.Time
	periods []time.Duration
}

func (w *stopwatch) VDU(s entities.ServiceRecord) {
	if w.Totals.VDU(s); s.Variant == 0 && s.Index == 0 {
		w.periods, w.began = append(w.periods, time.Since(w.began)), time.Now()
	}
}

func (w *stopwatch) Reached(now time.Duration) error {
	if w.began.IsZero() {
		w.began = time.Now()
	}
	return w.Totals.Reached(now)
}

// typicalPeriod is the median, since the first periods also fill the controllers' tables.
func (w *stopwatch) typicalPeriod() time.Duration {
	slices.Sort(w.periods)
	return w.periods[(len(w.periods)-1)/2]
}
