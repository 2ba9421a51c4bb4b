package scheduler

import (
	"errors"
	"fmt"
)

// OracleRUs is the most RUs that a vDU under Oracle may have.
const OracleRUs = 9

// oracleLoss is the share of AlwaysOn's bits that Oracle may lose: 0.5%, less a little for rounding.
const oracleLoss = 0.005 - 1e-9

// Oracle returns a Seer, for one vDU that no other interferes with. For each control period it finds the modes of
// least energy, exactly, among all that Consolidate could set: any at the boundary, only rising after it, and awake
// where they must be. They may lose 0.5% of the bits that AlwaysOn delivers, and what earlier periods left of theirs.
func Oracle() Policy { return new(oracle) }

type oracle struct {
	future    hindsight
	search    search
	plans     []packedPlan // of the slots to come
	spareBits float64      // that may still be lost
	plan      plan
	serving   []Path
}

func (p *oracle) Foresee(slots []FutureSlot) { p.future.slots, p.plans = slots, nil }

func (p *oracle) Decide(cell *Cell) (err error) {
	if len(cell.RUs) > OracleRUs {
		return fmt.Errorf("oracle: vDU %d has %d RUs: want at most %d", cell.VDU, len(cell.RUs), OracleRUs)
	}
	if cell.Boundary {
		p.spareBits += oracleLoss * p.future.begin(cell)
		var lostBits float64
		if p.plans, lostBits, err = p.search.run(&p.future, p.spareBits); err != nil {
			return fmt.Errorf("oracle: vDU %d at %s: %w", cell.VDU, cell.Now, err)
		}
		p.spareBits -= lostBits
	}
	if len(p.plans) == 0 {
		return errors.New("oracle: this slot was not foreseen; it needs sampled fidelity")
	}
	p.plan, p.plans = p.plans[0].unpack(p.plan, len(cell.RUs)), p.plans[1:]
	p.serving = p.plan.impose(cell, p.serving)
	return nil
}
