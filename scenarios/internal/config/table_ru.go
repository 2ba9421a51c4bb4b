package config

// RU is the [ru] table.
type RU struct {
	Antennas     int     `key:"antennas" default:"2" range:"[1, 64]" doc:"Transmit antennas; SIMO mode uses the first."`
	HeightM      float64 `key:"height_m" default:"10" range:"(1, 1000]" doc:"Height above the ground."`
	GainDBi      float64 `key:"gain_dbi" default:"0" range:"[-30, 50]" doc:"Antenna gain in every direction."`
	MaxPowerDBm  float64 `key:"max_power_dbm" default:"33" range:"[-30, 80]" doc:"Most transmit power, over all antennas."`
	PAEfficiency float64 `key:"pa_efficiency" default:"0.38" range:"(0, 1]" doc:"Radiated power over the power that the amplifier draws."`
	RFChainW     float64 `key:"rf_chain_w" default:"1" range:"[0, 100000]" doc:"Draw of each RF chain that is on."`
	OscillatorW  float64 `key:"oscillator_w" default:"0" range:"[0, 100000]" doc:"Draw of the local oscillator while awake."`
	IdleW        float64 `key:"idle_w" default:"0.1" range:"[0, 100000]" doc:"Draw while asleep."`
	TiltDeg      float64 `key:"tilt_deg" default:"12" range:"[-90, 90]" doc:"How far below the horizon a sector's beam points."`
	Elements     int     `key:"elements" default:"10" range:"[1, 64]" doc:"Elements in the vertical column of a sector's antenna."`
}
