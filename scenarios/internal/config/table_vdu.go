package config

// VDU is the [vdu] table.
type VDU struct {
	IdleW    float64 `key:"idle_w" default:"15" range:"[0, 100000]" doc:"Draw with no load."`
	DynamicW float64 `key:"dynamic_w" default:"15" range:"[0, 100000]" doc:"Further draw with every PRB and stream in use."`
}
