package simulation

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"example.org/vransim.git/scenarios/internal/config"
	"example.org/vransim.git/scenarios/internal/input"
)

// shortfalls explains the variants that serve under 80% of their demand, the worst of each cause.
func (s *Simulation) shortfalls(totals []variantTotals, by string) (warnings []string) {
	const fullBPS = 500e6 // about what a vDU carries for many UEs
	told := map[bool]bool{}
	order := make([]int, len(totals))
	for i := range order {
		order[i] = i
	}
	served := func(i int) float64 { return shareOf(totals[i].DeliveredBits, totals[i].DemandBits) }
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(served(a), served(b)) })
	for _, i := range order {
		v, settings := &totals[i], &s.scenario.Variants[i].Settings
		overloaded := v.busiestVDUBPS > fullBPS
		if v.DeliveredBits >= 0.8*v.DemandBits || settings.Traffic.Model == config.FullBuffer || told[overloaded] {
			continue
		}
		told[overloaded] = true
		cause := "the links cannot carry it: add sites, raise ru.max_power_dbm or ru.gain_dbi, or lower layout.coverage_m"
		switch {
		case overloaded:
			cause = fmt.Sprintf("the offered load is past capacity: one vDU is asked for %.0f Mbit/s, and a shared one fills up near %.0f; "+
				"lower traffic.peak_mbps or layout.rus_per_vdu, or add sites or power", v.busiestVDUBPS/1e6, fullBPS/1e6)
		case settings.Penetration():
			cause += ` (walls cost some 20 dB; channel.penetration = "off" shows their part)`
		}
		if s.variants[i].Link.Spec().Impairments.Misleading() {
			cause = "errors in the vDU's knowledge of the channel lose blocks; link.backoff_db buys them back"
		}
		warnings = append(warnings, fmt.Sprintf("%s served %.0f%% of the demand of variant %q; %s", by, 100*served(i), v.Name, cause))
	}
	return warnings
}

// samplingBias warns if spells can come and go unseen between samples, although they would keep RUs stepped up.
func samplingBias(settings *config.Settings) []string {
	run, spell := &settings.Run, settings.Traffic.Spell
	gap := min(run.Period, run.Duration) / time.Duration(run.SlotsPerPeriod)
	if run.BySlot() || settings.ActiveShare() == 1 || settings.Control.Policy == config.AlwaysOn || min(gap, settings.ControlPeriod()) <= spell/4 {
		return nil
	}
	return []string{fmt.Sprintf("savings are overstated: slots are sampled %s apart, so controllers miss spells of %s that would keep RUs awake; "+
		"raise run.slots_per_period, or shorten control.period, until either gap is %s or less",
		input.FormatDuration(gap), input.FormatDuration(spell), input.FormatDuration(spell/4))}
}
