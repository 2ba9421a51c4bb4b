package scheduler

import "example.org/vransim.git/phy/channel"

// draws holds the responses of one UE at one moment.
type draws struct {
	key       uint64
	names     []drawName
	responses []*channel.Response // may outnumber the names, to be used again
	terms     []channel.Term
}

// drawName is a true response, or with an errorPower an estimate of it.
type drawName struct {
	fading                   *channel.Fading
	ru                       uint64
	antenna                  int
	correlationM, errorPower float64
}

func (d *draws) get(key uint64, leg *Leg, name drawName) *channel.Response {
	if key != d.key {
		d.key, d.names = key, d.names[:0]
	}
	for i := range d.names {
		if d.names[i] == name {
			return d.responses[i]
		}
	}
	var truth *channel.Response
	if exact := name; name.errorPower > 0 {
		exact.errorPower = 0
		truth = d.get(key, leg, exact)
	}
	if len(d.responses) == len(d.names) {
		d.responses = append(d.responses, new(channel.Response))
	}
	response := d.responses[len(d.names)]
	d.names = append(d.names, name)
	switch {
	case truth != nil:
		name.fading.Estimate(response, truth, leg.drawKey(key), name.antenna, name.errorPower)
	case name.correlationM > 0:
		d.terms = channel.AppendTermsAt(d.terms[:0], key, leg.XM/name.correlationM, leg.YM/name.correlationM)
		name.fading.Blend(response, d.terms, name.antenna)
	default:
		name.fading.Draw(response, leg.drawKey(key), name.antenna)
	}
	return response
}

// drawKey joins the key of a UE and a moment to the leg's. Both are well mixed.
func (leg *Leg) drawKey(key uint64) uint64 { return key ^ leg.Key }

// join lists the legs' live antennas, with gains in a unit: the true ones, or with an errorPower their estimates.
func (d *draws) join(antennas []channel.Antenna, name drawName, legs []Leg, unit float64, key uint64) []channel.Antenna {
	antennas = antennas[:0]
	for i := range legs {
		leg := &legs[i]
		for antenna := range leg.Chains(leg.Mode) {
			name.ru, name.antenna = leg.Key, antenna
			antennas = append(antennas, channel.Antenna{Response: d.get(key, leg, name), Gain: float32(leg.Gain / unit)})
		}
	}
	return antennas
}
