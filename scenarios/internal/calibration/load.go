package calibration

import "example.org/vransim.git/scenarios/internal/input"

// IsBuiltin tells whether Load takes name as a built-in calibration and not as a path.
func IsBuiltin(name string) bool { return name == "paper" }

// Load returns a built-in calibration.
func Load(nameOrPath string) (*Calibration, error) {
	if !IsBuiltin(nameOrPath) {
		return nil, input.Errorf("", 0, "no calibration is named %q", nameOrPath)
	}
	return &Calibration{MCSTable: 2, CPTerm: true, TargetBLER: 0.01, Points: []Point{
		{MCS: 4, Rank: 1, Beta: 0.5213, ThresholdDB: 2.9},
		{MCS: 10, Rank: 1, Beta: 2.2514, ThresholdDB: 8.9},   // the threshold is our estimate
		{MCS: 19, Rank: 1, Beta: 14.7577, ThresholdDB: 17.6}, // the threshold is our estimate
		{MCS: 27, Rank: 1, Beta: 114.7487, ThresholdDB: 25.6},
	}}, nil
}
