package figure

import (
	"math"

	"gonum.org/v1/plot/vg"

	"example.org/vransim.git/results/internal/palette"
	"example.org/vransim.git/results/internal/units"
)

// hover is what page.js shows for the spot nearest to the pointer. Arrays keep the page small.
type hover struct {
	// Keys are [name, colour].
	Keys [][2]string `json:"keys"`
	// Spots are [left, top, right, bottom, title, readings], in the SVG's coordinates.
	Spots [][6]any `json:"spots"`
}

// reading is [index into Keys, text].
type reading [2]any

func (f *frame) addHoverKey(name string, color palette.RGB) {
	f.hover.Keys = append(f.hover.Keys, [2]string{units.Printable(name), palette.Hex(color)})
}

func (f *frame) addSpot(where vg.Rectangle, title string, readings ...reading) {
	round := func(length vg.Length) float64 { return math.Round(float64(length)*10) / 10 }
	top := f.whole.Max.Y
	f.hover.Spots = append(f.hover.Spots, [6]any{
		round(where.Min.X), round(top - where.Max.Y), round(where.Max.X), round(top - where.Min.Y), units.Printable(title), readings,
	})
}
