package report

import (
	_ "embed" // for the map's markup and script
	"encoding/binary"
	"fmt"
	"html/template"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/gonum/floats"

	"example.org/vransim.git/results/figure"
	"example.org/vransim.git/results/internal/palette"
	"example.org/vransim.git/results/internal/units"
)

var (
	//go:embed map.html
	mapTemplate string
	//go:embed map.js
	mapScript string
)

// mapData is what map.js draws. Bytes become base64 in JSON.
type mapData struct {
	Area     grid         `json:"area"`
	SpacingM float64      `json:"spacing"`
	Sectored bool         `json:"sectored"`
	Times    []string     `json:"times"`
	Sites    [][4]any     `json:"sites"` // name, vDU, metres east and north of the area's corner
	UEs      []string     `json:"ues"`
	Places   []byte       `json:"places"` // by frame and UE: east and north as 16-bit fractions of the area
	Variants []mapVariant `json:"variants"`
	Modes    [][2]string  `json:"modes"` // name and colour
	Amount   []string     `json:"amount"`
	Harm     []string     `json:"harm"`
}

// mapVariant holds records, frame after frame.
type mapVariant struct {
	Sites      []byte `json:"sites"`
	Dots       []byte `json:"dots"`
	Cells      []byte `json:"cells"`
	SiteTotals []byte `json:"siteTotals"`
	CellTotals []byte `json:"cellTotals"`
}

func (r *Report) addMap(page *figure.Page) error {
	layout, err := template.New("map").Parse(mapTemplate)
	if err != nil {
		return err
	}
	names := r.variantNames()
	for i := range names {
		names[i] = units.Printable(names[i])
	}
	var markup strings.Builder
	if err := layout.Execute(&markup, map[string]any{
		"Variants": names, "LastFrame": r.frames.count - 1, "FirstShown": r.busiestFrame(), "Data": r.mapData(),
		"Script": template.JS(mapScript), //nolint:gosec // our own file
	}); err != nil {
		return err
	}
	page.Heading("Map")
	page.Markup(template.HTML(markup.String())) //nolint:gosec // made by html/template
	if notes := r.mapNotes(); len(notes) > 0 {
		page.Text(strings.Join(notes, " "))
	}
	return nil
}

func (r *Report) mapNotes() (notes []string) {
	if r.frames.every > 1 {
		notes = append(notes, fmt.Sprintf("To keep the page small, the slider shows one period in %d; the view of the whole run counts them all.", r.frames.every))
	}
	if shown := len(r.sites.shown); shown < r.sites.count {
		notes = append(notes, fmt.Sprintf("The map shows %s, evenly picked from %s.", units.Count(shown, "RU", "RUs"), units.Whole(r.sites.count)))
	}
	if r.ueCount < r.People {
		notes = append(notes, fmt.Sprintf("The run traced %s of %s; the RUs' figures count everyone.", units.Count(r.ueCount, "UE", "UEs"), units.Whole(r.People)))
	}
	if !r.hasDots() {
		notes = append(notes, fmt.Sprintf("UEs are counted in squares of %.0f m.", r.area.CellM))
	}
	return notes
}

// busiestFrame is where the slider starts: there is more to see then than at midnight.
func (r *Report) busiestFrame() int {
	demand := r.bins.rates(func(bin int) float64 { return r.tallies[0].service[bin].asked })
	atFrames := make([]float64, r.frames.count)
	for frame := range atFrames {
		bin, _ := r.bins.locate(r.frames.edgeS(frame))
		atFrames[frame] = demand[bin]
	}
	return floats.MaxIdx(atFrames)
}

func (r *Report) mapData() mapData {
	data := mapData{
		Area: r.area, SpacingM: r.sites.spacingM, Sectored: r.sites.sectored, UEs: []string{}, Places: []byte{},
		Amount: palette.Amount().Shades(64), Harm: palette.Harm().Shades(64),
	}
	for _, state := range modeStates() {
		data.Modes = append(data.Modes, [2]string{state.Name, state.Color.Hex()})
	}
	for frame := range r.frames.count {
		data.Times = append(data.Times, units.Clock(r.frames.edgeS(frame), r.frames.stepS()))
	}
	for _, s := range r.sites.shown {
		east, north := math.Round(10*(s.xM-r.area.WestM))/10, math.Round(10*(s.yM-r.area.SouthM))/10
		data.Sites = append(data.Sites, [4]any{units.Printable(s.name), units.Printable(s.vdu), east, north})
	}
	for _, name := range r.ueNames {
		data.UEs = append(data.UEs, units.Printable(name))
	}
	for _, p := range r.positions {
		var east, north float64
		if finite(p.XM) {
			east, north = (p.XM-r.area.WestM)/(r.area.EastM-r.area.WestM), (p.YM-r.area.SouthM)/(r.area.NorthM-r.area.SouthM)
		}
		data.Places = binary.LittleEndian.AppendUint16(data.Places, uint16(east*math.MaxUint16))
		data.Places = binary.LittleEndian.AppendUint16(data.Places, uint16(north*math.MaxUint16))
	}
	for i := range r.tallies {
		t := &r.tallies[i]
		cells := make([]byte, recordBytes*len(t.cellFrames))
		for i, c := range t.cellFrames {
			if c.ues > 0 {
				putRecord(cells, i, 1, c.ues, c.service)
			}
		}
		data.Variants = append(data.Variants, mapVariant{t.siteFrames, t.dotFrames, cells, r.meanRecords(t.siteTotals), r.meanRecords(t.cellTotals)})
	}
	return data
}

// meanRecords turns bits over the run into records of mean demand.
func (r *Report) meanRecords(totals []service) []byte {
	records := make([]byte, recordBytes*len(totals))
	for i, total := range totals {
		putRecord(records, i, 1, total.asked/r.DurationS, total)
	}
	return records
}

// SaveMaps writes the first variant's maps of the whole run as figures, since the page's map is not one.
func (r *Report) SaveMaps(dir string) error {
	totals := r.tallies[0].siteTotals
	var mostBits float64
	for _, total := range totals {
		mostBits = max(mostBits, total.asked)
	}
	rate := units.ScaleFor(mostBits/r.DurationS, "bit/s")
	demand := figure.SiteMap{Title: "Demand by RU: " + r.Variants[0].Name, Value: figure.Axis{Label: "Mean demand", Unit: rate.Unit, Zero: true}}
	unserved := figure.SiteMap{Title: "Failures by RU: " + r.Variants[0].Name, Value: figure.Axis{Label: "Demand not served", Unit: "%", Zero: true}}
	for i, s := range r.sites.shown {
		demand.Sites = append(demand.Sites, figure.Site{Name: s.name, XM: s.xM, YM: s.yM, Value: totals[i].asked / r.DurationS / rate.Factor})
		// Rounding, so that the last bit of a sum does not set the scale.
		unserved.Sites = append(unserved.Sites, figure.Site{Name: s.name, XM: s.xM, YM: s.yM, Value: math.Round(1e4*(1-totals[i].served())) / 100})
	}
	if r.ueCount == 1 {
		demand.Path, demand.PathName = r.positions, r.ueNames[0]
	}
	if err := figure.Save(filepath.Join(dir, "map-demand.svg"), demand); err != nil {
		return err
	}
	return figure.Save(filepath.Join(dir, "map-failures.svg"), unserved)
}
