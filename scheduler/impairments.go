package scheduler

import (
	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/eesm"
)

// Impairments are departures from the paper's ideal link. The zero value has none.
type Impairments struct {
	CSIError       float64 // power of the error in the vDU's channel estimate, over the channel's
	PhaseErrorRad  float64 // deviation of each RU's phase from the one that the precoder assumed
	BackOffDB      float64 // how far the candidates' thresholds lie above what a block needs
	RUCorrelationM float64 // the fading of two RUs correlates by exp(−distance / this)
}

// Misleading says whether the true channel can differ from the one that menus are priced on.
func (i *Impairments) Misleading() bool { return i.CSIError > 0 || i.PhaseErrorRad > 0 }

// stepToleranceDB keeps rounding, and errors as small as it, from failing half the blocks at the BLER step.
const stepToleranceDB = 0.01

// delivery is the working memory of Deliver.
type delivery struct {
	truth        []channel.Antenna
	reception    channel.Reception
	powers, sinr []float64
}

// Deliver sends a grant through the true channel of the draw that its menu was priced for. The precoder and the
// allocation stay those of the estimate, so streams leak into one another. If the effective SNR then falls short,
// the grant delivers nothing.
func (p *Pricer) Deliver(grant *Grant, menu *Menu, key uint64) {
	if grant.Candidate == nil {
		return
	}
	grant.EffectiveSNRLin = p.trueSNR(menu, Moment{Key: key}, grant.Candidate, grant.beta, 1)
	if !menu.link.clearsStep(grant.Candidate, grant.EffectiveSNRLin) {
		grant.DeliveredBPS, grant.Outage = 0, true
	}
}

// clearsStep says whether a block decodes, if its BLER is a step at the threshold.
func (l *Link) clearsStep(c *Candidate, effectiveSNRLin float64) bool {
	return effectiveSNRLin >= c.ThresholdLin*channel.FromDB(-l.spec.Impairments.BackOffDB-stepToleranceDB)
}

// trueSNR returns the effective SNR that the true channel gives a candidate, at boost times the menu's power.
func (p *Pricer) trueSNR(menu *Menu, moment Moment, c *Candidate, beta, boost float64) float64 {
	spec, d := &menu.link.spec, &p.delivery
	unit, _ := p.decompose(menu.link, spec.Fading, menu.legs, moment)
	d.truth = p.draws.join(d.truth, drawName{fading: spec.Fading, correlationM: spec.Impairments.RUCorrelationM}, menu.legs, unit)
	antenna := 0
	for i := range menu.legs {
		leg := &menu.legs[i]
		phaseRad := float32(spec.Impairments.PhaseErrorRad * channel.PhaseError(leg.drawKey(moment.Key)))
		for range leg.Chains(leg.Mode) {
			d.truth[antenna].PhaseRad = phaseRad
			antenna++
		}
	}
	d.reception.Set(&p.streams, p.antennas, d.truth, c.Rank)

	// The grant's power rose with the interference, so the SINRs are those without any.
	samples, scale := spec.Fading.Spec().Samples, beta/float64(c.Rank)
	d.powers, d.sinr = resized(d.powers, samples), resized(d.sinr, c.Rank*samples)
	if spec.Rules.Strategy == eesm.PerStream {
		d.powers, scale = resized(d.powers, c.Rank*samples), beta
	}
	p.allocator.Load(p.streams.Gains()[:c.Rank], spec.Rules.Strategy)
	p.allocator.Solve(d.powers, c.Rank, eesm.Depth(c.ThresholdLin, beta, spec.PrefixShare))
	d.reception.SINR(d.sinr, d.powers, scale*boost)
	return eesm.EffectiveSNRLin(d.sinr, beta, spec.PrefixShare)
}
