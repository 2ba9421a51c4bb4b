package config

import "time"

// assumedActiveShare is the share of the time in which a person has traffic, if the scenario does not say.
const assumedActiveShare = 0.1

// Traffic is the [traffic] table.
type Traffic struct {
	Profile     Profile            `key:"profile" default:"diurnal" choices:"diurnal constant" doc:"Shape of the day's demand; diurnal is our stand-in for the paper's unpublished curve."`
	Column      string             `key:"column" default:"" doc:"The column to take from a CSV profile that has several."`
	PeakMbps    float64            `key:"peak_mbps" default:"2" range:"[0, 1000000]" doc:"Mean demand of one person at the profile's peak."`
	ActiveShare NumberOrWord       `key:"active_share" default:"auto" range:"[0.0001, 1]" choices:"auto" doc:"Share of the time in which a person has traffic; auto is 0.1 (an assumption), or 1 for fixed UEs."`
	Spell       time.Duration      `key:"spell" default:"60s" range:"[1ms, 24h]" doc:"Mean length of a spell with traffic (an assumption)."`
	ByActivity  map[string]float64 `key:"by_activity" default:"{}" range:"[0, 1000]" doc:"Factors on demand by activity type, such as {home = 0.5}; 1 for the rest."`
	ByMode      map[string]float64 `key:"by_mode" default:"{}" range:"[0, 1000]" doc:"Factors on demand by travel mode, such as {car = 0.2, pt = 2}; 1 for the rest."`
}

// ActiveShare returns traffic.active_share with "auto" resolved.
func (s *Settings) ActiveShare() float64 {
	switch {
	case s.Traffic.ActiveShare.Word != Auto:
		return s.Traffic.ActiveShare.Number
	case s.Population.Source() == FromFixed:
		return 1
	}
	return assumedActiveShare
}
