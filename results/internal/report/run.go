// Package report draws the map and the charts of a run's report. It streams the traces once and
// keeps only what the page will show, so neither its memory nor the page grows with the run.
package report

import (
	"context"
	"math"

	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/results/internal/arrowfile"
)

// What bounds the page's size.
const (
	MostVariants      = 8 // one for each colour
	mostBins          = 288
	mostFrames        = 480
	mostMapBytes      = 5_000_000
	mostMapSites      = 20_000
	mostDots          = 200
	mostGridSide      = 56
	mostTimelineRows  = 28
	mostTimelineCells = 24_000
)

// Run is what the report must be told beside the traces.
type Run struct {
	Power, Throughput, VDU, Sites string // paths of the traces
	StartS, PeriodS, DurationS    float64
	BySlot                        bool      // at slot fidelity
	People                        int       // simulated, of whom the throughput trace may hold fewer
	Variants                      []Variant // at most MostVariants
}

// Variant is a variant's name and the bits that it delivered with each MCS and each rank.
type Variant struct {
	Name                  string
	BitsByMCS, BitsByRank map[int]float64
}

// Report is what the traces of a run come down to.
type Report struct {
	Run
	ctx     context.Context // of Read
	sites   sites
	bins    stride // for the charts, which average
	frames  stride // for the map, which samples
	columns stride // for the timelines, which sample
	area    grid
	ueNames []string // only if the UEs are few enough for dots
	ueCount int
	tallies []tally // by variant
	// positions holds each UE's place in each frame, if they are dots.
	positions []figure.Position
}

// tally is one variant's part of a Report.
type tally struct {
	energyJ      [partCount][]float64 // by part and bin
	modeTimeS    [modeCount][]float64 // RU-seconds by mode and bin
	service      []service            // by bin
	timeline     [][]int              // mode by row and column
	siteFrames   []byte               // a record for each frame and site
	siteTotals   []service
	dotFrames    []byte // a record for each frame and UE
	cellFrames   []cell // by frame and cell
	cellTotals   []service
	ueTotals     []service
	rateCounts   [rateClasses]int64 // UE-periods by delivered rate
	modesReached [modeCount]bool
}

// service is what was asked for and what was delivered, in any one unit.
type service struct{ asked, delivered float64 }

func (s *service) add(asked, delivered float64) {
	s.asked += asked
	s.delivered += delivered
}

// served is NaN if nothing was asked for.
func (s service) served() float64 {
	if !(s.asked > 0) {
		return math.NaN()
	}
	return min(1, s.delivered/s.asked)
}

type cell struct {
	service
	ues float64
}

func (r *Run) variantNames() []string {
	names := make([]string, len(r.Variants))
	for i, variant := range r.Variants {
		names[i] = variant.Name
	}
	return names
}

// Read goes through the traces.
func Read(ctx context.Context, run Run) (*Report, error) {
	r := &Report{Run: run, ctx: ctx}
	if err := r.readSites(); err != nil {
		return nil, err
	}
	if err := r.previewUEs(); err != nil {
		return nil, err
	}
	r.allocate()
	for _, read := range []func() error{r.readPower, r.readVDUs, r.readUEs} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return r, nil
}

// scan visits a trace's batches until the context ends.
func (r *Report) scan(path string, visit func(*arrowfile.Batch) error) error {
	return arrowfile.Scan(path, func(b *arrowfile.Batch) error {
		if err := r.ctx.Err(); err != nil {
			return err
		}
		return visit(b)
	})
}

func (r *Report) hasDots() bool { return r.ueCount <= mostDots }

// allocate thins time until the page fits, and makes room for what is kept.
func (r *Report) allocate() {
	variants, sites, dots, cells := len(r.Variants), len(r.sites.shown), len(r.ueNames), r.area.cells()
	framedCells := cells
	if r.hasDots() {
		framedCells = 0
	}
	const encodedRecordBytes, siteBytes = 4, 40
	frameBytes := encodedRecordBytes * (variants*(sites+dots+framedCells) + 2*dots + 1)
	rows := min(sites, mostTimelineRows)
	r.bins = r.averaged(mostBins)
	r.frames = r.sampled(min(mostFrames, (mostMapBytes-siteBytes*sites)/frameBytes))
	r.columns = r.sampled(min(mostBins, mostTimelineCells/max(1, rows*variants)))

	r.positions = make([]figure.Position, r.frames.count*dots)
	for i := range r.positions {
		r.positions[i].XM = math.NaN()
	}
	r.tallies = make([]tally, variants)
	for i := range r.tallies {
		t := &r.tallies[i]
		for part := range t.energyJ {
			t.energyJ[part] = make([]float64, r.bins.count)
		}
		for mode := range t.modeTimeS {
			t.modeTimeS[mode] = make([]float64, r.bins.count)
		}
		for range rows {
			t.timeline = append(t.timeline, blanks(r.columns.count))
		}
		t.service = make([]service, r.bins.count)
		t.siteFrames, t.siteTotals = make([]byte, recordBytes*r.frames.count*sites), make([]service, sites)
		t.cellFrames, t.cellTotals = make([]cell, r.frames.count*framedCells), make([]service, cells)
		t.dotFrames, t.ueTotals = make([]byte, recordBytes*r.frames.count*dots), make([]service, r.ueCount)
	}
}

// AddTo adds the map and the charts to a page.
func (r *Report) AddTo(page *figure.Page) error {
	if err := r.addMap(page); err != nil {
		return err
	}
	r.addCourse(page)
	r.addPower(page)
	r.addModes(page)
	r.addService(page)
	return nil
}
