package report

import (
	"math"
	"slices"

	"example.org/vransim.git/results/internal/arrowfile"
	"example.org/vransim.git/results/internal/fault"
)

type site struct {
	name, vdu string
	xM, yM    float64
}

type sites struct {
	count    int
	shown    []site // all, unless they are too many for the map
	spacingM float64
	sectored bool
}

func (s sites) names() []string {
	names := make([]string, len(s.shown))
	for i, site := range s.shown {
		names[i] = site.name
	}
	return names
}

func (r *Report) readSites() error {
	var all []site
	var azimuthsDeg []float64
	if err := r.scan(r.Sites, func(b *arrowfile.Batch) error {
		entity, vdu, x, y := b.Labels("entity"), b.Labels("vdu"), b.Floats("x_m"), b.Floats("y_m")
		azimuthsDeg = append(azimuthsDeg, b.Floats("azimuth_deg")...)
		if b.Err != nil {
			return b.Err
		}
		for i := range b.Len() {
			all = append(all, site{entity.Name(entity.Index[i]), vdu.Name(vdu.Index[i]), x[i], y[i]})
		}
		return nil
	}); err != nil {
		return err
	}
	if len(all) == 0 || slices.ContainsFunc(all, func(s site) bool { return !finite(s.xM + s.yM) }) {
		return fault.BadInputf("%s has no sites, or one without a position; run the scenario again", r.Sites)
	}
	r.sites = sites{count: len(all), spacingM: typicalSpacingM(all), sectored: slices.ContainsFunc(azimuthsDeg, finite)}
	r.area = emptyGrid()
	for _, s := range all {
		r.area.include(s.xM, s.yM, 0.8*r.sites.spacingM)
	}
	for _, i := range spread(len(all), mostMapSites) {
		s := all[i]
		if finite(azimuthsDeg[i]) { // a sector is drawn a little way along its beam, clear of its mast's others
			east, north := math.Sincos(azimuthsDeg[i] * math.Pi / 180)
			s.xM, s.yM = s.xM+0.16*r.sites.spacingM*east, s.yM+0.16*r.sites.spacingM*north
		}
		r.sites.shown = append(r.sites.shown, s)
	}
	return nil
}

func finite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }

// typicalSpacingM is the median distance from a site to the next one elsewhere, over a sample.
func typicalSpacingM(all []site) float64 {
	var nearest []float64
	for _, i := range spread(len(all), 101) {
		least := math.Inf(1)
		for _, other := range all {
			dx, dy := other.xM-all[i].xM, other.yM-all[i].yM
			if squared := dx*dx + dy*dy; squared >= 1 {
				least = min(least, squared)
			}
		}
		nearest = append(nearest, math.Sqrt(least))
	}
	slices.Sort(nearest)
	if median := nearest[len(nearest)/2]; finite(median) {
		return median
	}
	return 100 // a lone mast; its UEs widen the map if they must
}

// grid is the area of the map, cut into squares.
type grid struct {
	WestM   float64 `json:"west"`
	SouthM  float64 `json:"south"`
	EastM   float64 `json:"east"`
	NorthM  float64 `json:"north"`
	CellM   float64 `json:"cell"`
	Columns int     `json:"columns"`
	Rows    int     `json:"rows"`
}

func emptyGrid() grid {
	return grid{WestM: math.Inf(1), SouthM: math.Inf(1), EastM: math.Inf(-1), NorthM: math.Inf(-1)}
}

func (g *grid) include(xM, yM, marginM float64) {
	g.WestM, g.EastM = min(g.WestM, xM-marginM), max(g.EastM, xM+marginM)
	g.SouthM, g.NorthM = min(g.SouthM, yM-marginM), max(g.NorthM, yM+marginM)
}

// cut divides the longer side into that many squares, and widens the other to fit.
func (g *grid) cut(squares int) {
	width, height := g.EastM-g.WestM, g.NorthM-g.SouthM
	g.CellM = max(width, height) / float64(squares)
	g.Columns, g.Rows = int(math.Ceil(width/g.CellM-1e-9)), int(math.Ceil(height/g.CellM-1e-9))
	g.WestM -= (float64(g.Columns)*g.CellM - width) / 2
	g.SouthM -= (float64(g.Rows)*g.CellM - height) / 2
	g.EastM, g.NorthM = g.WestM+float64(g.Columns)*g.CellM, g.SouthM+float64(g.Rows)*g.CellM
}

func (g *grid) cells() int { return g.Columns * g.Rows }

// cellAt is -1 off the map.
func (g *grid) cellAt(xM, yM float64) int {
	column, row := (xM-g.WestM)/g.CellM, (yM-g.SouthM)/g.CellM
	if column >= 0 && column < float64(g.Columns) && row >= 0 && row < float64(g.Rows) {
		return int(row)*g.Columns + int(column)
	}
	return -1
}
