package simulation

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"example.org/vransim.git/entities"
	"example.org/vransim.git/results"
	"example.org/vransim.git/sim"
)

// entityIndex gives an actor's place among the header's entities: vDUs, switches, links, then RUs.
func (s *Simulation) entityIndex(kind entities.Kind, index int) int {
	vdus := len(s.layout.VDUs)
	return index + [...]int{
		entities.KindVDU: 0, entities.KindSwitch: vdus, entities.KindLink: 2 * vdus, entities.KindRU: 2*vdus + len(s.layout.RUs),
	}[kind]
}

// header also returns each person's place among the UEs that have rows, or −1.
func (s *Simulation) header() (header results.Header, rowOf []int) {
	base := &s.scenario.Base
	header = results.Header{Variants: variantNames(s.scenario), Slots: base.Output.Slots, Queues: base.Run.BySlot(), Scenario: []byte(s.scenario.TOML())}
	taken := map[string]bool{} // users' names come first, and ours give way
	for _, ru := range s.layout.RUs {
		taken[ru.ID] = true
	}
	add := func(kind results.Kind, name string) {
		for taken[name] {
			name += "'"
		}
		taken[name], header.Entities = true, append(header.Entities, results.Entity{Name: name, Kind: kind})
	}
	for _, name := range s.layout.VDUs {
		add(results.KindVDU, name)
	}
	for i := range s.layout.VDUs {
		add(results.KindSwitch, fmt.Sprint("switch-", i))
	}
	for i := range s.layout.RUs {
		add(results.KindLink, fmt.Sprint("link-", i))
	}
	siteIDs := make([]string, len(s.layout.Sites)) // each after its first RU, less the azimuth that a sector's name may end in
	for _, ru := range s.layout.RUs {
		siteIDs[ru.Site] = cmp.Or(siteIDs[ru.Site], strings.TrimSuffix(ru.ID, fmt.Sprintf("/%g", ru.AzimuthDeg)))
		radio := radioOf(ru, base)
		site := results.Site{
			Entity: len(header.Entities), VDU: ru.VDU, ID: siteIDs[ru.Site], XM: ru.Position.X, YM: ru.Position.Y,
			HeightM: radio.HeightM, AzimuthDeg: math.NaN(), Antennas: radio.Antennas, MaxPowerDBm: radio.MaxPowerDBm,
		}
		if ru.IsSector {
			site.AzimuthDeg = ru.AzimuthDeg
		}
		header.Entities, header.Sites = append(header.Entities, results.Entity{Name: ru.ID, Kind: results.KindRU}), append(header.Sites, site)
	}
	sample := sim.NewStream(base.Run.Seed, "traced")
	for _, id := range s.ids {
		row := -1
		if sample.Named(id).Uniform() < base.Output.UEShare() {
			row, header.UEs = len(header.UEs), append(header.UEs, id)
		}
		rowOf = append(rowOf, row)
	}
	return header, rowOf
}
