package simulation

import (
	"context"
	"slices"
	"time"

	"example.org/vransim.git/results"
)

// Outlook says how big a run will be.
type Outlook struct {
	RUs, VDUs      int
	CoverageM      float64
	People         results.People
	Variants       []string
	Periods, Slots int64
	Duration       time.Duration // simulated
	WallTime       time.Duration // from a short trial on this machine
	TraceBytes     int64         // about, and with slots.arrow
	SlotBytes      int64         // of slots.arrow alone
	Warnings       []string
}

// Bytes of a row of the traces before compression.
const powerRowBytes, throughputRowBytes, slotRowBytes = 70, 75, 70

// Outlook tries a few slots, spread over the run, to see how long all will take and whether the network copes.
func (s *Simulation) Outlook(ctx context.Context) (Outlook, error) {
	base := &s.scenario.Base
	o := Outlook{
		RUs: len(s.layout.RUs), VDUs: len(s.layout.VDUs), CoverageM: s.coverageM(base), People: s.People(), Variants: variantNames(s.scenario),
		Periods: base.Run.Periods(), Slots: s.slots(), Duration: base.Run.Duration, Warnings: slices.Clip(s.warnings),
	}
	tried, err := s.trySampled(ctx)
	if err != nil {
		return o, err
	}
	o.Warnings = append(o.Warnings, s.shortfalls(tried.variants, "a trial")...)
	if base.Run.BySlot() {
		if tried, err = s.trySlots(ctx); err != nil {
			return o, err
		}
	}
	const most = 1 << 61
	o.WallTime = time.Duration(min(float64(tried.wallTime)*tried.scale, most))
	if base.Output.Slots && len(tried.rows) > 0 {
		header, _ := s.header()
		header.UEs = s.ids
		rowBytes, err := header.SlotRowBytes(tried.rows)
		if err != nil {
			return o, err
		}
		o.SlotBytes = int64(min(base.Output.UEShare()*float64(tried.slotRecords)*tried.scale*rowBytes, most))
	}
	o.TraceBytes = int64(min(s.periodBytes(), most)) + o.SlotBytes
	return o, nil
}

// SpaceWarning says, if it is so, that the run cannot fit on the disk that holds a folder.
func (o *Outlook) SpaceWarning(dir string) []string {
	if free, known := freeBytes(dir); known {
		if _, problem := o.shortage(free); problem != "" {
			return []string{"a run on this disk will be refused: " + problem}
		}
	}
	return nil
}

// slots returns how many the run has: at slot fidelity, in the variant whose slots are shortest.
func (s *Simulation) slots() (slots int64) {
	run := &s.scenario.Base.Run
	if !run.BySlot() {
		return run.Periods() * int64(run.SlotsPerPeriod)
	}
	for _, v := range s.variants {
		slots = max(slots, int64(run.Duration/v.Slots.Grid.Spec().Carrier.Slot()))
	}
	return slots
}

func (s *Simulation) periodBytes() float64 {
	base, rus, vdus := &s.scenario.Base, float64(len(s.layout.RUs)), float64(len(s.layout.VDUs))
	each := 2*(rus+vdus)*powerRowBytes + (base.Output.UEShare()*float64(len(s.ids))+vdus)*throughputRowBytes
	return each * float64(len(s.variants)) * float64(base.Run.Periods())
}
