package figure

import (
	"flag"
	"math"
	"path/filepath"
	"testing"
)

var galleryDir = flag.String("gallery", "", "keep the page of every kind of figure in this folder, to look at")

func gallery() map[string]Figure {
	nan := math.NaN()
	return map[string]Figure{
		"log": Chart{
			Title: "Block errors", X: Axis{Label: "SNR", Unit: "dB"}, Y: Axis{Label: "BLER", Log: true},
			Series: []Series{
				{Name: "QPSK", Style: LinePoints, X: []float64{-1, 0, 1, 2, 3}, Y: []float64{1, 0.7, 0.05, 1e-4, 0}},
				{Name: "16QAM", Style: LinePoints, X: []float64{5, 6, 7, 8}, Y: []float64{1, 0.4, 0.02, 3e-4}, Low: []float64{0.9, 0.3, 0.01, 0}, High: []float64{1, 0.5, 0.04, 1e-3}},
				{Name: "fit", Dashed: true, Color: Orange, X: []float64{5.5, 6.5, 7, 8.5}, Y: []float64{0.9, 0.1, nan, 1e-4}},
			},
			Rules: []Rule{{Label: "target", At: 0.1}, {Label: "threshold", At: 0.8, Vertical: true}, {Label: "another", At: 9, Vertical: true}},
		},
		"bars": Chart{
			Title: "Gains", X: Axis{Label: "Serving RUs", Categories: []string{"three", "five", "seven and a very long name that cannot fit"}}, Y: Axis{Label: "Gain", Unit: "%"},
			Series: []Series{
				{Name: "paper", Style: Bars, Y: []float64{32, 12, -5}},
				{Name: "ours", Style: Bars, Y: []float64{45, 48, 50}, Low: []float64{43, 44, 41}, High: []float64{47, 52, 59}},
			},
		},
		"areas": Chart{
			X: Axis{Label: "Time", Clock: true}, Y: Axis{Label: "Power", Unit: "W"},
			Series: []Series{
				{Name: "static", Style: Area, X: []float64{0, 86400, 172800, 259200}, Y: []float64{20, 22, 21}},
				{Name: "PA", Style: Area, X: []float64{0, 86400, 172800, 259200}, Y: []float64{5, nan, 15}},
				{Name: "limit", Style: Steps, Color: Black, X: []float64{0, 100000, 259200}, Y: []float64{30, 40}},
			},
		},
		"scatter": Chart{
			X: Axis{Label: "Rate", Unit: "Mbit/s", Log: true}, Y: Axis{Label: "Share", Min: 0, Max: 0.5},
			Series: []Series{{Style: Points, X: []float64{2, 5, 30, 70}, Y: []float64{0.1, 0.25, 0.3, 0.9}}},
		},
		"map": SiteMap{
			Title: "A day", Value: Axis{Label: "Demand", Unit: "Mbit/s", Zero: true}, PathName: "one person",
			Sites: []Site{{"ru0", 0, 0, 900}, {"ru1", 100, 0, 300}, {"ru2", 50, 86.6, 0}, {"ru3", -50, 86.6, nan}},
			Path:  []Position{{-40, 60}, {10, 20}, {80, 30}},
		},
		"timeline": Timeline{
			Title: "Modes", X: Axis{Label: "Time of day", Clock: true}, Edges: []float64{0, 21600, 43200, 86400},
			States: []State{{"sleep", Grey}, {"on", Auto}},
			Rows:   []TimelineRow{{"ru0", []int{0, 1, 1}}, {"ru1", []int{1, -1, 0}}},
		},
	}
}

func TestGalleryIsWellFormed(t *testing.T) {
	page := NewPage("Gallery", "")
	for name, f := range gallery() {
		parse(t, f)
		page.Figure(name, "A caption.", f)
	}
	dir := *galleryDir
	if dir == "" {
		dir = t.TempDir()
	}
	if err := page.Save(filepath.Join(dir, "gallery.html")); err != nil {
		t.Fatal(err)
	}
}
