package entities

import (
	"fmt"
	"slices"
	"time"

	"example.org/vransim.git/phy/power"
	"example.org/vransim.git/scheduler"
)

// observation is the work of a network's vDUs before their policies decide.
type observation network

// observe has each vDU look at its cell, and then shows each Watcher its own.
func (n *network) observe(now time.Duration) {
	n.observedAt = now
	ues := 1
	for _, v := range n.vdus {
		ues += len(v.ues)
	}
	n.world.pool.Run((*observation)(n), len(n.vdus), 1+1024*len(n.vdus)/ues)
	for _, v := range n.vdus {
		if watcher, ok := v.policy.(scheduler.Watcher); ok {
			watcher.Watch(&v.cell)
		}
	}
}

func (o *observation) Do(_, i int) {
	v := o.vdus[i]
	if v.observe(o.observedAt); o.pacing == nil {
		v.seatUEs()
		v.earshot.gather(v.ues)
	}
}

// observe writes down what the policy may know. It touches no other vDU's state.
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
		paths := v.ues[i].paths
		if n := len(serving); n > 0 && n <= len(paths) && &serving[0] == &paths[0] { // the usual set
			continue
		}
		for j, path := range serving {
			if !slices.Contains(paths, path) || slices.Contains(serving[:j], path) {
				return fmt.Errorf("UEs[%d].Serving[%d] = %v: want one of its Paths, and each at most once", i, j, path)
			}
		}
	}
	return nil
}
