package entities

import (
	"time"

	"example.org/vransim.git/entities/internal/sleep"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
)

// An SSB takes 20 PRBs of 4 symbols (TS 38.211, 7.4.3). It is sent at the density of full power.
const ssbPRBs, ssbSymbols = 20, 4

// rest is an RU's state at slot fidelity.
type rest struct {
	timeline sleep.Timeline
	chosenAt time.Duration // when the policy last chose the present mode
	chainsAt time.Duration // when the chains that MIMO adds to SIMO are up

	sending   power.RUState // the band and the power of the slot at hand
	radiatedJ float64       // in this step
	wakeUps   int64         // in this period
}

// changeMode is setMode where that takes time. A run starts in the modes of its first decision.
func (r *ru) changeMode(n *network, now time.Duration, mode power.Mode) {
	spec := &n.Slots.Sleep
	if mode > r.mode || mode == r.mode && n.boundary {
		r.chosenAt = now
	} else if now < r.chosenAt+spec.Hysteresis {
		mode = r.mode
	}
	switch {
	case now == n.world.Start:
		r.timeline = sleep.Start(&n.pacing.sleepRules, r.drawsIn(n, max(mode, power.SIMO)), now, mode == power.Sleep)
	case mode == r.mode:
	case mode == power.Sleep:
		r.timeline.SwitchOff(now)
	default:
		if r.mode == power.SIMO {
			r.chainsAt = now + spec.Ladder.Light.Time/2
		}
		r.timeline.SwitchOn(now, r.drawsIn(n, mode))
	}
	r.setMode(mode)
}

func (r *ru) drawsIn(n *network, mode power.Mode) sleep.Draws {
	const share = float64(ssbSymbols) / nr.SymbolsPerSlot
	rungs := n.Slots.Sleep.Ladder.Rungs(r.model, r.Hardware, mode)
	band := min(1, ssbPRBs/float64(n.Slots.Grid.Spec().Carrier.PRBs))
	ssb := r.model.RU(power.RUState{Hardware: r.Hardware, Mode: mode, BandShare: band, RadiatedW: band * r.MaxW})
	return sleep.Draws{Rungs: rungs, SSB: sleep.Mean(ssb, share, rungs[n.pacing.sleepRules.Shallowest()].DrawW)}
}

// usableMode returns the mode in which an RU that is up can transmit.
func (r *ru) usableMode(now time.Duration) power.Mode {
	if now < r.chainsAt {
		return power.SIMO
	}
	return r.mode
}

// transmitSlot sends what was loaded, for the share of the slot that is downlink.
func (r *ru) transmitSlot(share, slotS float64) {
	r.sending.Hardware, r.sending.Mode = r.Hardware, r.mode
	r.timeline.Transmit(r.model.RU(r.sending), share)
	r.radiatedJ += r.sending.RadiatedW * share * slotS
	r.service.BusyS += r.sending.BandShare * slotS
}
