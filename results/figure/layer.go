package figure

import (
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"example.org/vransim.git/results/internal/palette"
)

// layer is a series with its place in a chart worked out.
type layer struct {
	Series
	xAxis, yAxis       Axis
	color              palette.RGB
	top, bottom        []float64 // Y once stacked; bottom is nil for what stands on the axis
	barWidth, barShift float64   // in X's units
}

func newLayer(s Series, index int, x, y Axis) (*layer, error) {
	if s.X == nil {
		for i := range s.Y {
			s.X = append(s.X, float64(i))
		}
	}
	hasEdges := len(s.X) == len(s.Y)+1 && (s.Style == Steps || s.Style == Area)
	switch {
	case len(s.X) != len(s.Y) && !hasEdges:
		return nil, fmt.Errorf("%d X for %d Y", len(s.X), len(s.Y))
	case (s.Low != nil || s.High != nil) && (len(s.Low) != len(s.Y) || len(s.High) != len(s.Y)):
		return nil, fmt.Errorf("%d Low and %d High for %d Y", len(s.Low), len(s.High), len(s.Y))
	}
	// Once the colours run out, dashes tell the series apart.
	s.Dashed = s.Dashed || s.Color == Auto && index/len(palette.Distinct())%2 == 1
	return &layer{Series: s, xAxis: x, yAxis: y, color: s.Color.rgb(index), top: s.Y}, nil
}

func (l *layer) stackOn(below *layer) error {
	l.top = make([]float64, len(l.Y))
	if below != nil {
		if !slices.Equal(l.X, below.X) || len(l.Y) != len(below.Y) {
			return errors.New("stacked areas need the same X")
		}
		l.bottom = below.top
		copy(l.top, below.top)
	}
	for i, y := range l.Y {
		if l.yAxis.shows(y) {
			l.top[i] += y
		}
	}
	return nil
}

func (l *layer) filled() bool { return l.Style == Area || l.Style == Bars }

func (l *layer) shown(i int) bool {
	return l.xAxis.shows(l.X[i]) && l.yAxis.shows(l.Y[i]) && l.yAxis.shows(l.top[i])
}

func (l *layer) lineStyle() draw.LineStyle {
	style := draw.LineStyle{Color: l.color, Width: 1.6}
	if l.Dashed {
		style.Dashes = []vg.Length{5, 3}
	}
	return style
}

// marker varies with the colour, so that series differ in print without it.
func (l *layer) marker() draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}, draw.SquareGlyph{}, draw.TriangleGlyph{}}
	style := draw.GlyphStyle{Color: l.color, Radius: 3, Shape: shapes[slices.Index(palette.Distinct(), l.color)%len(shapes)]}
	if len(l.Y) > 60 {
		style.Radius = 1.8
	}
	return style
}

func (l *layer) key() key {
	if l.filled() {
		return blockKey(l.Name, l.color)
	}
	return key{l.Name, func(c *draw.Canvas, middle vg.Point) {
		if l.Style != Points {
			c.StrokeLine2(l.lineStyle(), middle.X-8, middle.Y, middle.X+8, middle.Y)
		}
		if l.Style == Points || l.Style == LinePoints {
			c.DrawGlyphNoClip(l.marker(), middle)
		}
	}}
}

// height places a value that must be drawn somewhere: at the nearest edge if it is off the axis.
func (l *layer) height(f *frame, y float64) vg.Length {
	if !(y > f.plot.Y.Min) {
		return f.area.Min.Y
	}
	return f.y(min(y, f.plot.Y.Max))
}

// outline returns the stretches between gaps, as points at the given heights.
func (l *layer) outline(f *frame, height func(i int) vg.Length) [][]vg.Point {
	stepped := l.Style == Steps || len(l.X) > len(l.Y)
	var stretches [][]vg.Point
	for i := range l.Y {
		if !l.shown(i) {
			continue
		}
		if i == 0 || !l.shown(i-1) {
			stretches = append(stretches, nil)
		}
		last, y := &stretches[len(stretches)-1], height(i)
		*last = append(*last, vg.Point{X: f.x(l.X[i]), Y: y})
		if stepped && i+1 < len(l.X) && l.xAxis.shows(l.X[i+1]) {
			*last = append(*last, vg.Point{X: f.x(l.X[i+1]), Y: y})
		}
	}
	return stretches
}

func (l *layer) bar(f *frame, i int) vg.Rectangle {
	from, to := l.height(f, 0), l.height(f, l.Y[i])
	middle := l.X[i] + l.barShift
	return vg.Rectangle{
		Min: vg.Point{X: f.x(middle - 0.46*l.barWidth), Y: min(from, to)},
		Max: vg.Point{X: f.x(middle + 0.46*l.barWidth), Y: max(from, to)},
	}
}

func (l *layer) drawFill(f *frame) {
	if l.Style == Area {
		floors := l.outline(f, func(i int) vg.Length {
			if l.bottom == nil {
				return l.height(f, 0)
			}
			return l.height(f, l.bottom[i])
		})
		for i, roof := range l.outline(f, func(i int) vg.Length { return l.height(f, l.top[i]) }) {
			slices.Reverse(floors[i])
			f.area.FillPolygon(l.color, f.area.ClipPolygonX(append(roof, floors[i]...)))
		}
	}
	var bars vg.Path
	for i := range l.Y {
		if l.Style == Bars && l.shown(i) && f.holds(l.bar(f, i).Min) && f.holds(l.bar(f, i).Max) {
			bars = append(bars, l.bar(f, i).Path()...)
		}
	}
	fillPath(&f.area, l.color, bars)
}

func (l *layer) drawMarks(f *frame) {
	var stretches [][]vg.Point
	if !l.filled() {
		stretches = l.outline(f, func(i int) vg.Length { return f.y(l.Y[i]) })
	}
	// A little room, so that a line along the edge is not clipped away by rounding.
	room := draw.Crop(f.area, -0.1, 0.1, -0.1, 0.1)
	for _, points := range stretches {
		if l.Style != Points {
			room.StrokeLines(l.lineStyle(), room.ClipLinesXY(points)...)
		}
		if l.Style == Points || l.Style == LinePoints || len(points) == 1 {
			for _, point := range points {
				room.DrawGlyph(l.marker(), point)
			}
		}
	}
	l.drawErrorBars(f)
}

func (l *layer) drawErrorBars(f *frame) {
	style := draw.LineStyle{Color: l.color, Width: 1}
	if l.filled() {
		style.Color = palette.Ink
	}
	for i := range l.Low {
		if !l.shown(i) || !(l.Low[i] < l.High[i]) {
			continue
		}
		x, low, high := f.x(l.X[i]+l.barShift), l.height(f, l.Low[i]), l.height(f, l.High[i])
		if low < high && f.holds(vg.Point{X: x, Y: low}) {
			f.area.StrokeLine2(style, x, low, x, high)
			f.area.StrokeLine2(style, x-3, low, x+3, low)
			f.area.StrokeLine2(style, x-3, high, x+3, high)
		}
	}
}
