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
