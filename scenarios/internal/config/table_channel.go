package config

// Channel is the [channel] table.
type Channel struct {
	PathLoss      string  `key:"path_loss" default:"umi" choices:"umi uma" doc:"Urban micro (street canyon) or urban macro."`
	LOS           string  `key:"los" default:"stochastic" choices:"stochastic los nlos" doc:"Whether a link has line of sight; stochastic draws it by distance."`
	Shadowing     bool    `key:"shadowing" default:"true" doc:"Add spatially correlated log-normal shadowing."`
	Profile       string  `key:"profile" default:"tdl-c" choices:"tdl-a tdl-b tdl-c tdl-d tdl-e" doc:"Tapped delay line of the fast fading."`
	DelaySpreadNs float64 `key:"delay_spread_ns" default:"100" range:"[0, 10000]" doc:"RMS delay spread."`
	Resolution    string  `key:"resolution" default:"prb" choices:"prb subcarrier auto" doc:"Evaluate one subcarrier in 12, all, or as many as the delay spread needs."`
	Interference  bool    `key:"interference" default:"true" doc:"What one vDU radiates is noise to the UEs of the others."`
	Penetration   string  `key:"penetration" default:"auto" choices:"auto on off" doc:"Loss through walls at activities and through vehicles on legs; auto is on unless the UEs are fixed."`
	HighLossShare float64 `key:"high_loss_share" default:"0.2" range:"[0, 1]" doc:"Share of buildings with high-loss walls (an assumption)."`
}

// Penetration reports whether people are behind walls and in vehicles, with "auto" resolved.
func (s *Settings) Penetration() bool {
	if s.Channel.Penetration == Auto {
		return s.Population.Source() != FromFixed
	}
	return s.Channel.Penetration == "on"
}
