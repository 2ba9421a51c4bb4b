package scheduler

import "example.org/vransim.git/phy/power"

// tariffs holds what transmitting costs each leg of a menu.
type tariffs struct {
	legs   []tariff
	recent [power.MIMO + 1]tariff // by mode: the last one asked for, since most RUs are alike
}

// tariff is the power model's answer for some hardware in a mode.
type tariff struct {
	onW           float64 // what transmitting at all adds to the draw
	strain, loadW float64 // what a radiated watt takes of P_max, and adds to the draw

	link     *Link
	hardware power.Hardware
}

// ask sets what a menu's legs cost with no power, and returns a total power that they cannot pass.
func (t *tariffs) ask(menu *Menu) (limitW float64) {
	link := menu.link
	menu.linear, t.legs = link.spec.Power.Linear(), t.legs[:0]
	var onW float64
	for i := range menu.legs {
		leg := &menu.legs[i]
		recent := &t.recent[leg.Mode]
		if recent.link != link || recent.hardware != leg.Hardware {
			*recent = tariffOf(link, leg)
		}
		t.legs, onW = append(t.legs, *recent), onW+recent.onW
		if !link.spec.Rules.ChargeEachRU {
			limitW += leg.MaxW
		} else if i == 0 || leg.MaxW < limitW {
			limitW = leg.MaxW
		}
	}
	for rank := range menu.bareW {
		menu.bareW[rank] = menu.transportW(rank) + onW
	}
	return limitW
}

func tariffOf(link *Link, leg *Leg) tariff {
	model := link.spec.Power
	bareW := model.RU(leg.transmitting(0)).TotalW
	return tariff{
		onW: bareW - model.RU(leg.silent()).TotalW, strain: 1 / leg.MaxW, loadW: model.RU(leg.transmitting(1)).TotalW - bareW,
		link: link, hardware: leg.Hardware,
	}
}

// charge sets an offer's power, and what that means to the legs.
func (t *tariffs) charge(o *offer, powerW float64, fractions []float32) {
	var strain, loadW float64
	for i := range t.legs {
		leg, fraction := &t.legs[i], float64(fractions[i])
		strain, loadW = max(strain, fraction*leg.strain), loadW+fraction*leg.loadW
	}
	o.powerW, o.strain, o.loadW = float32(powerW), float32(powerW*strain), float32(powerW*loadW)
}
