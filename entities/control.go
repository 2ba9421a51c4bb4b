package entities

import (
	"fmt"
	"slices"
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// observe writes down what the policy may know.
func (v *vdu) observe(now time.Duration) {
	n := v.network
	v.cell = scheduler.Cell{VDU: v.index, Now: now, Boundary: n.boundary, Link: n.Link, RUs: v.cell.RUs[:0], UEs: v.cell.UEs[:0], Usage: v.service.sinceStart()}
	v.cell.Usage.EnergyJ = v.meter.sinceStartJ(now) + v.fronthaul.meter.sinceStartJ(now)
	for port, r := range v.rus {
		antenna := &n.Map.Spec().RUs[r.index]
		view := scheduler.RU{
			Mode: r.mode, Hardware: r.Hardware, MustStayAwake: r.mustStayAwake, Controller: r.controller,
			Usage: r.service.sinceStart(), Key: r.key, XM: antenna.XM, YM: antenna.YM,
		}
		view.Usage.EnergyJ = r.meter.sinceStartJ(now)
		v.cell.Usage.EnergyJ += view.Usage.EnergyJ + v.fronthaul.links[port].meter.sinceStartJ(now)
		v.cell.RUs = append(v.cell.RUs, view)
	}
	for _, u := range v.ues {
		view := u.view(n)
		v.cell.UEs = append(v.cell.UEs, view)
		if u.session != nil {
			v.cell.QueuedBits += float64(u.session.queue.Bits())
		}
		for _, path := range view.Serving {
			v.cell.RUs[path.RU].DemandBPS += u.demandBPS
		}
	}
	if watcher, ok := v.policy.(scheduler.Watcher); ok {
		watcher.Watch(&v.cell)
	}
}

// control is the event at which a vDU's policy decides.
type control vdu

func (c *control) Handle(now time.Duration) error {
	v := (*vdu)(c)
	if err := v.policy.Decide(&v.cell); err != nil {
		return err
	}
	if err := v.checkDecision(); err != nil {
		return fmt.Errorf("the policy of vDU %d at %s: %w", v.index, now, err)
	}
	for port, r := range v.rus {
		if mode := v.cell.RUs[port].Mode; v.network.pacing != nil {
			r.changeMode(v.network, now, mode)
		} else {
			r.setMode(mode)
		}
	}
	return nil
}

func (v *vdu) checkDecision() error {
	if len(v.cell.RUs) != len(v.rus) || len(v.cell.UEs) != len(v.ues) {
		return fmt.Errorf("it left %d RUs and %d UEs: want %d and %d", len(v.cell.RUs), len(v.cell.UEs), len(v.rus), len(v.ues))
	}
	for port, r := range v.cell.RUs {
		if r.Mode > power.MIMO {
			return fmt.Errorf("RUs[%d].Mode = %d: want Sleep, SIMO or MIMO", port, r.Mode)
		}
	}
	for i := range v.cell.UEs {
		serving := v.cell.UEs[i].Serving
		for j, path := range serving {
			if !slices.Contains(v.ues[i].paths, path) || slices.Contains(serving[:j], path) {
				return fmt.Errorf("UEs[%d].Serving[%d] = %v: want one of its Paths, and each at most once", i, j, path)
			}
		}
	}
	return nil
}
