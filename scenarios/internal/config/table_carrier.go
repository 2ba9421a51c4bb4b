package config

import "example.org/vransim.git/phy/nr"

// Carrier is the [carrier] table.
type Carrier struct {
	FrequencyGHz  float64 `key:"frequency_ghz" default:"3.5" range:"[0.5, 100]" doc:"Centre frequency."`
	BandwidthMHz  int     `key:"bandwidth_mhz" default:"100" range:"[3, 100]" doc:"Channel bandwidth, one of those of TS 38.101-1."`
	Numerology    int     `key:"numerology" default:"1" choices:"0 1 2" doc:"Subcarriers are 15, 30 or 60 kHz apart."`
	DataREsPerPRB int     `key:"data_res_per_prb" default:"156" range:"[12, 156]" doc:"Resource elements of a PRB that carry data in one slot."`
	NoiseDBmPerHz float64 `key:"noise_dbm_per_hz" default:"-174" range:"[-220, -100]" doc:"Density of thermal noise."`
}

// NR returns the carrier's grid. It does not fail for settings that Load returned.
func (c Carrier) NR() (nr.Carrier, error) { return nr.NewCarrier(c.Numerology, c.BandwidthMHz) }

func (c Carrier) check(_ *Settings, refuse refusal) {
	if _, err := c.NR(); err != nil {
		refuse(err.Error(), "carrier.bandwidth_mhz", "carrier.numerology")
	}
}
