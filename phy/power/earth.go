package power

// EarthRU is the linear model of the EARTH project (Auer et al. 2011, table 2). A chain that is on draws
// P_0 + Δ_p P_out, and one that is off or in any sleep draws P_sleep.
type EarthRU struct {
	OnW, Slope, SleepW float64 // P_0, Δ_p, P_sleep
}

// EarthPreset returns a row of the table: "macro", "rrh", "micro", "pico" or "femto".
func EarthPreset(name string) (EarthRU, bool) {
	m, ok := map[string]EarthRU{
		"macro": {130, 4.7, 75},
		"rrh":   {84, 2.8, 56},
		"micro": {56, 2.6, 39},
		"pico":  {6.8, 4, 4.3},
		"femto": {4.8, 8, 2.9},
	}[name]
	return m, ok
}

// RU implements RUModel.
func (m EarthRU) RU(s RUState) Draw {
	on := s.Chains(s.Mode)
	if s.Dozing {
		on = 0
	}
	amplifierW := m.Slope * s.RadiatedW
	return Draw{TotalW: float64(on)*m.OnW + float64(s.Antennas-on)*m.SleepW + amplifierW, AmplifierW: amplifierW}
}

// Linear implements RUModel.
func (EarthRU) Linear() bool { return true }
