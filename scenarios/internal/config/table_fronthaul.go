package config

// Fronthaul is the [fronthaul] table.
type Fronthaul struct {
	SwitchW    float64 `key:"switch_w" default:"8" range:"[0, 100000]" doc:"Draw of a switch without its ports."`
	PortW      float64 `key:"port_w" default:"2" range:"[0, 100000]" doc:"Draw of each link that is up."`
	LinkGbps   float64 `key:"link_gbps" default:"25" range:"[0.01, 10000]" doc:"Capacity of one link; an RU takes as many as it needs."`
	IQBits     int     `key:"iq_bits" default:"18" range:"[2, 128]" doc:"Bits of one compressed IQ pair (an assumption)."`
	Overhead   float64 `key:"overhead" default:"0.08" range:"[0, 1]" doc:"What eCPRI and Ethernet add to the payload (an assumption)."`
	StreamPRBW float64 `key:"stream_prb_w" default:"0" range:"[0, 1000]" doc:"Draw for each stream and PRB that a link carries (an assumption)."`
}
