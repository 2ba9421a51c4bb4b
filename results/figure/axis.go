package figure

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"

	"example.org/vransim.git/results/internal/units"
)

// Axis says what a direction of a figure measures.
type Axis struct {
	Label, Unit string
	// Min and Max fix the range if Min < Max. Otherwise it fits the data.
	Min, Max float64
	// Zero makes a fitted range reach 0, as it always does for bars and areas.
	Zero bool
	// Log makes the scale logarithmic. Values that are not above 0 are left out.
	Log bool
	// Clock says that values are seconds from a first midnight, to be shown as times of day.
	Clock bool
	// Categories name the values 0, 1, 2 and so on.
	Categories []string
}

func (a Axis) title() string {
	if a.Unit == "" {
		return a.Label
	}
	return strings.TrimSpace(a.Label + " (" + a.Unit + ")")
}

// shows reports whether the axis has a place for the value.
func (a Axis) shows(value float64) bool {
	return !math.IsNaN(value) && !math.IsInf(value, 0) && (!a.Log || value > 0)
}

// format writes a value for a tooltip.
func (a Axis) format(value float64) string {
	switch i := int(math.Round(value)); {
	case i >= 0 && i < len(a.Categories):
		return a.Categories[i]
	case a.Clock:
		return units.Clock(value, 60)
	case a.Unit == "" || a.Unit == "%":
		return units.Short(value) + a.Unit
	}
	return units.Short(value) + " " + a.Unit
}

func (a Axis) formatSpan(from, to float64) string { return a.format(from) + " to " + a.format(to) }

// span is the range of some values; it is empty while low > high.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(a Axis, values ...float64) {
	for _, value := range values {
		if a.shows(value) {
			s.low, s.high = min(s.low, value), max(s.high, value)
		}
	}
}

// scale is an axis's range with its ticks.
type scale struct {
	span
	ticks []plot.Tick
}

// fit chooses the range and about count ticks for data.
func (a Axis) fit(data span, count int) scale {
	fixed := a.Min < a.Max && a.shows(a.Min) && a.shows(a.Max)
	if fixed {
		data = span{a.Min, a.Max}
	} else if a.Zero {
		data.include(a, 0)
	}
	if data.low > data.high {
		data = span{1, 1}
	}
	if a.Log {
		return logScale(data, fixed, count)
	}
	if len(a.Categories) > 0 {
		return categoryScale(a.Categories)
	}
	if size := max(math.Abs(data.low), math.Abs(data.high)); size < 1e-300 {
		data = span{0, 1}
	} else if data.high-data.low < 1e-9*size {
		data = span{data.low - size/10, data.high + size/10}
	}
	if a.Clock && data.low >= 0 {
		return clockScale(data)
	}
	step := roundStep((data.high - data.low) / float64(count))
	if !fixed {
		data = span{step * math.Floor(data.low/step+1e-9), step * math.Ceil(data.high/step-1e-9)}
	}
	return evenTicks(data, step, func(value float64) string { return tickLabel(value, step) })
}

// roundStep returns 1, 2 or 5 times a power of ten, near rough.
func roundStep(rough float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(rough)))
	for _, multiple := range []float64{1, 2, 5} {
		if rough <= 1.3*multiple*decade {
			return multiple * decade
		}
	}
	return 10 * decade
}

func evenTicks(over span, step float64, label func(float64) string) scale {
	s := scale{span: over}
	for i := math.Ceil(over.low/step - 1e-9); i*step <= over.high+1e-9*step; i++ {
		s.ticks = append(s.ticks, plot.Tick{Value: min(over.high, max(over.low, i*step)), Label: label(i * step)})
	}
	return s
}

func tickLabel(value, step float64) string {
	text := strconv.FormatFloat(value, 'f', max(0, -int(math.Floor(math.Log10(step)+1e-9))), 64)
	if value == 0 {
		return "0"
	} else if step < 1e-5 || step >= 1e7 {
		text = strconv.FormatFloat(value, 'g', 10, 64)
	}
	return strings.ReplaceAll(text, "-", "−")
}

func categoryScale(names []string) scale {
	s := scale{span: span{-0.5, float64(len(names)) - 0.5}}
	for i, name := range names {
		s.ticks = append(s.ticks, plot.Tick{Value: float64(i), Label: name})
	}
	return s
}

func logScale(data span, fixed bool, count int) scale {
	first, last := math.Floor(math.Log10(data.low)+1e-9), math.Ceil(math.Log10(data.high)-1e-9)
	last = max(last, first+1)
	s := scale{span: data}
	if !fixed {
		s.span = span{math.Pow(10, first), math.Pow(10, last)}
	}
	decades := math.Log10(s.high / s.low)
	every := math.Ceil(decades / float64(count+2))
	for exponent := first; exponent <= last; exponent += every {
		for multiple := 1.0; multiple < 10 && (multiple == 1 || decades <= 7); multiple++ {
			tick := plot.Tick{Value: multiple * math.Pow(10, exponent)}
			if tick.Value < s.low*(1-1e-9) || tick.Value > s.high*(1+1e-9) {
				continue
			}
			switch {
			case multiple == 1 && (first < -3 || last > 5):
				tick.Label = "10" + superscript(int(exponent))
			case multiple == 1, decades < 1, decades <= 2 && (multiple == 2 || multiple == 5):
				tick.Label = units.Short(tick.Value)
			}
			tick.Value = min(s.high, max(s.low, tick.Value))
			s.ticks = append(s.ticks, tick)
		}
	}
	return s
}

func superscript(n int) string {
	return strings.Map(func(r rune) rune {
		return []rune("⁻⁰¹²³⁴⁵⁶⁷⁸⁹")[strings.IndexRune("-0123456789", r)]
	}, strconv.Itoa(n))
}

func clockScale(data span) scale {
	const hour, day = 3600.0, 86400.0
	length := data.high - data.low
	steps := []float64{15, 30, 60, 120, 300, 600, 900, 1800, hour, 2 * hour, 4 * hour, 6 * hour, 12 * hour, day}
	step := max(0.001, roundStep(length/4))
	if i := slices.IndexFunc(steps, func(step float64) bool { return length/step <= 6 }); i < 0 {
		step = day * roundStep(length/day/5)
	} else if length > 45 {
		step = steps[i]
	}
	return evenTicks(data, step, func(seconds float64) string {
		switch {
		case math.Mod(seconds, day) == 0 && data.high > day:
			return "day " + strconv.Itoa(int(seconds/day)+1)
		case seconds == day && step >= 60:
			return "24:00"
		}
		return units.Clock(math.Mod(seconds, day), step)
	})
}
