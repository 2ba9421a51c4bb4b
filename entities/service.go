package entities

import (
	"example.org/vransim.git/entities/internal/traffic"
	"example.org/vransim.git/scheduler"
)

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

func (s *service) addBlock(block *scheduler.Block, slotS float64, late bool) {
	if s.BusyS += block.Share * slotS; late {
		return
	}
	if s.ScheduledBits += float64(block.Bits); block.Transmission == 1 {
		if s.FirstBlocks++; !block.Decoded {
			s.FirstFailures++
		}
	}
}

// count takes over what a queue has counted.
func (s *service) count(q *traffic.Queue) {
	s.DemandBits += float64(q.Count.Offered)
	s.DeliveredBits += float64(q.Count.Delivered)
	s.DroppedBits += float64(q.Count.Dropped)
	q.Count = traffic.Count{}
}

// merge adds a UE's step.
func (s *service) merge(step *service) {
	s.DemandBits += step.DemandBits
	s.DeliveredBits += step.DeliveredBits
	s.DroppedBits += step.DroppedBits
	s.ScheduledBits += step.ScheduledBits
	s.ActiveS += step.ActiveS
	s.OutageS += step.OutageS
	s.BusyS += step.BusyS
	s.BacklogS += step.BacklogS
	s.FirstBlocks += step.FirstBlocks
	s.FirstFailures += step.FirstFailures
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
