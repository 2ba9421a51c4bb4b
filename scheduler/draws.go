package scheduler

import "example.org/vransim.git/phy/channel"

// Moment names the channel of a UE at one time.
type Moment struct {
	Key uint64 // of the UE and the time

	// If Track is not 0, the fading is not the independent draw of Key, but a point of a process with Doppler.
	Track     uint64  // of the UE
	Cycles    float64 // f_D t
	LagCycles float64 // how much earlier the vDU's knowledge of it is
}

// draws holds the responses of one UE at one moment.
type draws struct {
	moment    Moment
	names     []drawName
	responses []*channel.Response // may outnumber the names, to be used again
	waves     [2][]channel.Term   // of a track: the present ones and the stale ones, once they are needed
	terms     []channel.Term
}

// drawName is a true response, or with an errorPower an estimate of it.
type drawName struct {
	fading                   *channel.Fading
	ru                       uint64
	antenna                  int
	correlationM, errorPower float64
	stale                    bool
}

func (d *draws) moveTo(moment Moment) {
	if moment != d.moment {
		d.moment, d.names, d.waves[0], d.waves[1] = moment, d.names[:0], d.waves[0][:0], d.waves[1][:0]
	}
}

func (d *draws) get(leg *Leg, name drawName) *channel.Response {
	for i := range d.names {
		if d.names[i] == name {
			return d.responses[i]
		}
	}
	var truth *channel.Response
	if exact := name; name.errorPower > 0 {
		exact.errorPower = 0
		truth = d.get(leg, exact)
	}
	if len(d.responses) == len(d.names) {
		d.responses = append(d.responses, new(channel.Response))
	}
	response := d.responses[len(d.names)]
	d.names = append(d.names, name)
	if truth != nil {
		name.fading.Estimate(response, truth, leg.drawKey(d.moment.Key), name.antenna, name.errorPower)
	} else {
		name.fading.Blend(response, d.termsOf(leg, name), name.antenna)
	}
	return response
}

// termsOf spreads each term in time over the places around the leg, or gives it to the leg alone.
func (d *draws) termsOf(leg *Leg, name drawName) []channel.Term {
	waves := []channel.Term{{Key: d.moment.Key, Weight: 1}}
	if d.moment.Track != 0 {
		waves = d.wavesOf(name.stale)
	}
	d.terms = d.terms[:0]
	for _, wave := range waves {
		if name.correlationM == 0 {
			d.terms = append(d.terms, channel.Term{Key: leg.drawKey(wave.Key), Weight: wave.Weight})
			continue
		}
		first := len(d.terms)
		d.terms = channel.AppendTermsAt(d.terms, wave.Key, leg.XM/name.correlationM, leg.YM/name.correlationM)
		for i := first; i < len(d.terms); i++ {
			d.terms[i].Weight *= wave.Weight
		}
	}
	return d.terms
}

func (d *draws) wavesOf(stale bool) []channel.Term {
	waves, cycles := &d.waves[0], d.moment.Cycles
	if stale {
		waves, cycles = &d.waves[1], cycles-d.moment.LagCycles
	}
	if len(*waves) == 0 {
		*waves = channel.AppendDopplerTerms(*waves, d.moment.Track, cycles)
	}
	return *waves
}

// drawKey joins the key of a UE and a moment to the leg's. Both are well mixed.
func (leg *Leg) drawKey(key uint64) uint64 { return key ^ leg.Key }

// join lists the legs' live antennas, with gains in a unit: the true ones, or with an errorPower their estimates.
func (d *draws) join(antennas []channel.Antenna, name drawName, legs []Leg, unit float64) []channel.Antenna {
	antennas = antennas[:0]
	for i := range legs {
		leg := &legs[i]
		for antenna := range leg.Chains(leg.Mode) {
			name.ru, name.antenna = leg.Key, antenna
			antennas = append(antennas, channel.Antenna{Response: d.get(leg, name), Gain: float32(leg.Gain / unit)})
		}
	}
	return antennas
}
