package scheduler

import "example.org/vransim.git/phy/channel"

// draws holds the responses of one UE at one moment.
type draws struct {
	key       uint64
	names     []drawName
	responses []*channel.Response // may outnumber the names, to be used again
}

type drawName struct {
	fading  *channel.Fading
	ru      uint64
	antenna int
}

func (d *draws) get(fading *channel.Fading, key, ru uint64, antenna int) *channel.Response {
	if key != d.key {
		d.key, d.names = key, d.names[:0]
	}
	name := drawName{fading, ru, antenna}
	for i := range d.names {
		if d.names[i] == name {
			return d.responses[i]
		}
	}
	if len(d.responses) == len(d.names) {
		d.responses = append(d.responses, new(channel.Response))
	}
	response := d.responses[len(d.names)]
	d.names = append(d.names, name)
	fading.Draw(response, key^ru, antenna) // both keys are well mixed
	return response
}
