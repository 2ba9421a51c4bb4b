package entities

import "example.org/vransim.git/scheduler"

// service counts what UEs asked for and got in the present period.
type service ServiceRecord

func (s *service) add(demandBPS float64, grant *scheduler.Grant, seconds float64) {
	s.DemandBits += demandBPS * seconds
	s.DeliveredBits += grant.DeliveredBPS * seconds
	s.ScheduledBits += grant.ScheduledBPS * seconds
	s.ActiveS += seconds
	s.BusyS += grant.Share * seconds
	if grant.Outage {
		s.OutageS += seconds
	}
}

// read returns the period that has ended, and starts the next.
func (s *service) read(span Span, index int) ServiceRecord {
	record := ServiceRecord(*s)
	record.Span, record.Index, *s = span, index, service{}
	return record
}

// ledger is a service that also remembers earlier periods, for a policy to see.
type ledger struct {
	service
	earlier scheduler.Usage
}

func (l *ledger) sinceStart() scheduler.Usage {
	return scheduler.Usage{
		DemandBits: l.earlier.DemandBits + l.DemandBits, DeliveredBits: l.earlier.DeliveredBits + l.DeliveredBits, BusyS: l.earlier.BusyS + l.BusyS,
	}
}

func (l *ledger) read(span Span, index int) ServiceRecord {
	l.earlier = l.sinceStart()
	return l.service.read(span, index)
}
