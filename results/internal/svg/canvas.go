// Package svg is a canvas for gonum/plot that writes plain, small SVG. Unlike gonum's own it has no
// flipped coordinates, rounds to a tenth of a pixel, and names fonts that every system has.
package svg

import (
	"bytes"
	"fmt"
	"html"
	"image"
	"image/color"
	"math"
	"strconv"
	"strings"

	xfont "golang.org/x/image/font"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"

	"example.org/vransim.git/results/internal/palette"
)

// Canvas implements vg.CanvasSizer, with one vg.Length to the pixel.
type Canvas struct {
	width, height vg.Length
	body          bytes.Buffer
	pen
	saved []pen
}

// pen maps a point p to origin + scale·R(angle)·p.
type pen struct {
	origin       vg.Point
	angle, scale float64
	color        color.Color
	lineWidth    vg.Length
	dashes       []vg.Length
}

// New returns an empty canvas.
func New(width, height vg.Length) *Canvas {
	return &Canvas{width: width, height: height, pen: pen{scale: 1, color: color.Black, lineWidth: 1}}
}

// Document returns the drawing as a whole SVG document with an accessible name.
func (c *Canvas) Document(name string) []byte {
	return fmt.Appendf(nil, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" aria-label="%[3]s"`+
		` font-family="Helvetica, Arial, 'Liberation Sans', sans-serif" stroke-linejoin="round">`+"\n"+
		`<rect width="%[1]s" height="%[2]s" fill="#fff"/>`+"\n%[4]s</svg>\n",
		Number(c.width), Number(c.height), html.EscapeString(name), c.body.Bytes())
}

// Number writes a length to a tenth of a pixel.
func Number(length vg.Length) string {
	return strings.TrimSuffix(strconv.FormatFloat(float64(length), 'f', 1, 64), ".0")
}

func (p *pen) apply(point vg.Point) vg.Point {
	sin, cos := math.Sincos(p.angle)
	x, y := float64(point.X), float64(point.Y)
	return p.origin.Add(vg.Point{X: vg.Length(p.scale * (x*cos - y*sin)), Y: vg.Length(p.scale * (x*sin + y*cos))})
}

func (c *Canvas) place(point vg.Point) (x, y string) {
	point = c.apply(point)
	return Number(point.X), Number(c.height - point.Y)
}

// Size returns the width and height.
func (c *Canvas) Size() (width, height vg.Length) { return c.width, c.height }

// SetLineWidth sets the width of strokes.
func (c *Canvas) SetLineWidth(width vg.Length) { c.lineWidth = width }

// SetLineDash sets the pattern of strokes, which always starts at its beginning.
func (c *Canvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.dashes = pattern }

// SetColor sets the colour of strokes, fills and text; nil is black.
func (c *Canvas) SetColor(to color.Color) {
	if c.color = to; to == nil {
		c.color = color.Black
	}
}

// Rotate turns what follows anticlockwise.
func (c *Canvas) Rotate(radians float64) { c.angle += radians }

// Translate moves what follows.
func (c *Canvas) Translate(by vg.Point) { c.origin = c.apply(by) }

// Scale enlarges what follows. It panics if x and y differ.
func (c *Canvas) Scale(x, y float64) {
	if x != y {
		panic("svg: only uniform scaling is supported")
	}
	c.scale *= x
}

// Push saves the pen.
func (c *Canvas) Push() { c.saved = append(c.saved, c.pen) }

// Pop restores the pen.
func (c *Canvas) Pop() { c.pen, c.saved = c.saved[len(c.saved)-1], c.saved[:len(c.saved)-1] }

// Stroke draws a path's outline.
func (c *Canvas) Stroke(path vg.Path) {
	if c.lineWidth <= 0 || len(path) == 0 {
		return
	}
	fmt.Fprintf(&c.body, `<path fill="none" stroke="%s" stroke-width="%s"`, palette.Hex(c.color), Number(c.lineWidth))
	if len(c.dashes) == 2 {
		fmt.Fprintf(&c.body, ` stroke-dasharray="%s %s"`, Number(c.dashes[0]), Number(c.dashes[1]))
	}
	c.endPath(path)
}

// Fill paints a path's inside.
func (c *Canvas) Fill(path vg.Path) {
	if len(path) > 0 {
		fmt.Fprintf(&c.body, `<path fill="%s"`, palette.Hex(c.color))
		c.endPath(path)
	}
}

func (c *Canvas) endPath(path vg.Path) {
	c.body.WriteString(` d="`)
	var lastX, lastY string
	for _, part := range path {
		x, y := c.place(part.Pos)
		switch {
		case part.Type == vg.MoveComp:
			c.body.WriteString("M" + x + " " + y)
		case part.Type == vg.CloseComp:
			c.body.WriteString("Z")
		case part.Type == vg.ArcComp:
			x, y = c.arc(part)
		case part.Type == vg.CurveComp:
			panic("svg: curves are not supported")
		case x == lastX && y == lastY:
		case x == lastX:
			c.body.WriteString("V" + y)
		case y == lastY:
			c.body.WriteString("H" + x)
		default:
			c.body.WriteString("L" + x + " " + y)
		}
		lastX, lastY = x, y
	}
	c.body.WriteString("\"/>\n")
}

// arc goes on from the arc's start in two halves, as SVG cannot draw a full circle in one.
func (c *Canvas) arc(part vg.PathComp) (x, y string) {
	radius, sweep := Number(part.Radius*vg.Length(c.scale)), 0
	if part.Angle < 0 {
		sweep = 1
	}
	for _, fraction := range []float64{0.5, 1} {
		sin, cos := math.Sincos(part.Start + fraction*part.Angle)
		x, y = c.place(part.Pos.Add(vg.Point{X: vg.Length(cos), Y: vg.Length(sin)}.Scale(part.Radius)))
		fmt.Fprintf(&c.body, "A%s %s 0 0 %d %s %s", radius, radius, sweep, x, y)
	}
	return x, y
}

// FillString draws a line of text from the left end of its baseline.
func (c *Canvas) FillString(face font.Face, at vg.Point, text string) {
	x, y := c.place(at)
	fmt.Fprintf(&c.body, `<text x="%s" y="%s" font-size="%s" fill="%s"`, x, y, Number(face.Font.Size), palette.Hex(c.color))
	// The length holds the layout together where another font stands in.
	fmt.Fprintf(&c.body, ` textLength="%s" lengthAdjust="spacingAndGlyphs"`, Number(face.Width(text)))
	if face.Font.Weight == xfont.WeightBold {
		c.body.WriteString(` font-weight="bold"`)
	}
	if c.angle != 0 {
		fmt.Fprintf(&c.body, ` transform="rotate(%.0f %s %s)"`, -c.angle*180/math.Pi, x, y)
	}
	c.body.WriteString(">" + html.EscapeString(text) + "</text>\n")
}

// DrawImage panics: figures are all vectors.
func (c *Canvas) DrawImage(vg.Rectangle, image.Image) { panic("svg: images are not supported") }

// Signature starts a saved figure. As it holds the file's name, it tells a figure that the program
// may replace from a copy that a user has kept.
func Signature(fileName string) []byte {
	return fmt.Appendf(nil, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<?vransim figure=%q?>\n", html.EscapeString(fileName))
}
