package scheduler

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"example.org/vransim.git/phy/channel"
	"example.org/vransim.git/phy/nr"
	"example.org/vransim.git/phy/power"
)

// ramp is a BLER that falls tenfold with each dB, and is 1 at its own figure.
type ramp float64

func (r ramp) BLER(_, sumLin float64) float64 {
	return min(1, channel.FromDB(10*(float64(r)-channel.ToDB(sumLin))))
}
func (r ramp) SNRdB(bler float64) float64 { return float64(r) - channel.ToDB(bler)/10 }

// dealtCell is one vDU whose UEs share three RUs, and have full queues.
type dealtCell struct {
	grid   *Grid
	random *rand.Rand
	legs   [][]Leg
	claims []Claim
	dealer Dealer
	pricer Pricer

	lazy       bool    // the dealer decides who is priced
	pricedRise float64 // +Inf leaves no candidate out
	pricings   int
}

func newDealtCell(discipline Discipline, pattern string, gainsDB ...float64) *dealtCell {
	spec := GridSpec{
		Carrier: nr.Carrier{Numerology: 1, PRBs: 273}, Pattern: pattern, SpecialSymbols: 10, Discipline: discipline, DelayBudget: 10 * time.Millisecond,
		Transmissions: 3, FeedbackSlots: 2, TargetBLER: 0.1, OuterLoopStepDB: 0.25,
		Code: func(c *Candidate, prbs, symbols int) (int, Curve) {
			return int(c.RateBPS*0.0005) * prbs * symbols / (273 * 14), ramp(channel.ToDB(c.ThresholdLin) - 1 + 2/float64(prbs))
		},
	}
	cell := &dealtCell{grid: NewGrid(NewLink(fixtureSpec(32, Rules{})), spec), random: rand.New(rand.NewPCG(5, 5)), pricedRise: 1}
	for _, gainDB := range gainsDB {
		cell.legs = append(cell.legs, fixtureLegs(cell.random, 3, gainDB, power.MIMO))
		cell.claims = append(cell.claims, Claim{Flow: new(Flow), Arrived: 1 << 50, Saturated: true, NoiseRise: 1})
	}
	return cell
}

// run deals a slot at 10 Hz of Doppler.
func (c *dealtCell) run(slot int64) []Block {
	if c.grid.Symbols(slot) == 0 {
		return nil
	}
	moment := func(i int) Moment { return Moment{Track: c.legs[i][0].Key | 1, Cycles: float64(slot/16) * 0.08} }
	c.dealer.Refresh = func(i int) {
		c.claims[i].Flow.Price(&c.pricer, c.grid.link, c.legs[i], moment(i), c.pricedRise, nil)
		c.pricings++
	}
	for i := range c.claims {
		claim := &c.claims[i]
		covers := claim.Flow.Covers(claim.NoiseRise)
		if claim.Stale = !covers || !claim.Flow.Priced(c.grid.link, c.legs[i], moment(i)); claim.Stale && (!c.lazy || !covers) {
			c.dealer.Refresh(i)
			claim.Stale = false
		}
	}
	blocks := c.dealer.Deal(c.grid, slot, c.claims, 0)
	for i := range blocks {
		flow := c.claims[blocks[i].Claim].Flow
		flow.Receive(&blocks[i], c.grid, &c.pricer, Reception{Luck: c.random.Float64()})
		for more := true; more; {
			_, _, more = flow.Release()
		}
	}
	return blocks
}

func TestSlotsKeepToTheBandAndToEachRUsPower(t *testing.T) {
	for discipline := range ProportionalFair + 1 {
		cell := newDealtCell(discipline, "DDDSU", 5, 10, 14, 20, 30, 40, 50, 60)
		var atLimit, again, partBand int
		for slot := range int64(4000) {
			var share float64
			var radiatedW [3]float64
			for _, block := range cell.run(slot) {
				share += block.Share
				for ru := range radiatedW {
					radiatedW[ru] += block.Share * block.RadiatedW(ru)
				}
				if block.Transmission > 1 {
					again++
				}
				if block.PowerW > 6 {
					partBand++
				}
			}
			most := slices.Max(radiatedW[:])
			if share > 1+1e-9 || !(most <= 2*(1+1e-9)) {
				t.Fatalf("discipline %d, slot %d: a share of %g and %g W", discipline, slot, share, radiatedW)
			}
			if most > 1.98 {
				atLimit++
			}
		}
		if atLimit < 100 || again < 100 || partBand < 100 {
			t.Errorf("discipline %d: too easy, with %d slots at the limit, %d blocks sent again and %d on part of the band", discipline, atLimit, again, partBand)
		}
	}
}

func TestDisciplinesShareTheTimeAndFairnessRidesTheFading(t *testing.T) {
	var bits [ProportionalFair + 1]int64
	for discipline := range ProportionalFair + 1 {
		cell := newDealtCell(discipline, "D", 46, 48, 50, 52)
		for i := range cell.legs { // one antenna, so that the channel fades
			cell.legs[i] = cell.legs[i][:1]
			cell.legs[i][0].Mode = power.SIMO
		}
		var shares [4]float64
		const slots = 20000
		for slot := range int64(slots) {
			for _, block := range cell.run(slot) {
				if shares[block.Claim] += block.Share / slots; block.Decoded {
					bits[discipline] += block.DataBits
				}
			}
		}
		if slices.Min(shares[:]) < 0.22 || slices.Max(shares[:]) > 0.28 {
			t.Errorf("discipline %d: shares %.3f, want a quarter each", discipline, shares)
		}
	}
	if gain := float64(bits[ProportionalFair]) / float64(bits[RoundRobin]); gain < 1.05 {
		t.Errorf("proportional fair delivers %.3f of what round robin does", gain)
	}
}

// The plain twin prices every candidate of every UE on every draw.
func TestPricingOnlyWhatIsWantedChangesLittleOrNothing(t *testing.T) {
	var gainsDB []float64
	for i := range 48 {
		gainsDB = append(gainsDB, 35+float64(i))
	}
	for discipline := range ProportionalFair + 1 {
		for _, lazy := range []bool{false, true} {
			plain, quick := newDealtCell(discipline, "DDDSU", gainsDB...), newDealtCell(discipline, "DDDSU", gainsDB...)
			plain.pricedRise, quick.lazy = math.Inf(1), lazy
			exact := !lazy || discipline != LeastEnergy
			var bits, powerW [2]float64
			for slot := range int64(1200) {
				both := [2][]Block{plain.run(slot), quick.run(slot)}
				if exact && !slices.EqualFunc(both[0], both[1], func(a, b Block) bool {
					return a.Claim == b.Claim && a.Bits == b.Bits && a.PowerW == b.PowerW && a.Share == b.Share
				}) {
					t.Fatalf("discipline %d, lazy %t, slot %d: %+v, want %+v", discipline, lazy, slot, both[1], both[0])
				}
				for i, blocks := range both {
					for _, block := range blocks {
						bits[i], powerW[i] = bits[i]+float64(block.Bits), powerW[i]+block.Share*block.PowerW
					}
				}
			}
			if math.Abs(bits[1]/bits[0]-1) > 0.01 || math.Abs(powerW[1]/powerW[0]-1) > 0.03 || lazy && 3*quick.pricings > 2*plain.pricings {
				t.Errorf("discipline %d: %g bits and %g W, from %d and %d pricings", discipline, bits, powerW, plain.pricings, quick.pricings)
			}
		}
	}
}

func TestChoosingAgainAtThePriceGivesTheSameCandidate(t *testing.T) {
	cell := newDealtCell(LeastEnergy, "D", 35, 38, 41, 44, 47, 50)
	cell.run(0)
	var sharer Sharer
	priced := 0
	for demandBPS := 1e6; demandBPS < 1e9; demandBPS *= 1.02 {
		var requests []Request
		for _, claim := range cell.claims {
			requests = append(requests, Request{Menu: &claim.Flow.menu, DemandBPS: demandBPS, NoiseRise: 1})
		}
		if sharer.Share(requests, 0); sharer.price > 0 && sharer.price < math.Inf(1) {
			priced++
		}
		for i := range requests {
			if got, want := sharer.chooseAgain(&requests[i]), sharer.choices[i].offer; got != want {
				t.Fatalf("%g bit/s at a price of %g W: offer %v, want %v", demandBPS, sharer.price, got, want)
			}
		}
	}
	if priced == 0 {
		t.Error("the band never had a price")
	}
}

func TestFeedbackWaitsForTheUplink(t *testing.T) {
	for pattern, want := range map[string][]int64{"D": {3, 4, 5, 6}, "DDDSU": {4, 4, 5, 9}, "DDDDDU": {6, 6, 6, 6}} {
		grid := newDealtCell(RoundRobin, pattern).grid
		for sent := range want {
			if got := grid.feedbackSlot(int64(sent)); got != want[sent] {
				t.Errorf("%s: a block of slot %d can be sent again in slot %d, want %d", pattern, sent, got, want[sent])
			}
		}
	}
}
