// Package figure draws charts, site maps and timelines from plain data as standalone SVG, and sets
// them with text and tables on an HTML page that needs no network. The same data gives the same bytes.
package figure

import (
	"fmt"
	"os"
	"path/filepath"

	"example.org/vransim.git/results/internal/disk"
	"example.org/vransim.git/results/internal/palette"
	"example.org/vransim.git/results/internal/svg"
)

// Figure is a Chart, a SiteMap or a Timeline.
type Figure interface {
	draw() (*frame, error)
}

// Save writes the figure as an SVG file, and makes its folder if need be.
func Save(path string, f Figure) error {
	drawn, err := f.draw()
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return saveDocument(path, drawn.document())
}

func saveDocument(path string, document []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return disk.WriteDerived(path, append(svg.Signature(filepath.Base(path)), document...))
}

// Color is one of a palette that colour-blind readers can tell apart.
type Color int

// The colours. Auto takes them in turn; Color(i+1) is the one that the i-th series would get.
const (
	Auto Color = iota
	Blue
	Orange
	Green
	Vermilion
	Purple
	Sky
	Black
	Grey
)

// rgb returns the colour of something that comes i-th in its figure.
func (c Color) rgb(i int) palette.RGB {
	if c > Auto {
		i = int(c) - 1
	}
	colors := palette.Distinct()
	return colors[i%len(colors)]
}

// Hex returns the colour as CSS writes it.
func (c Color) Hex() string { return palette.Hex(c.rgb(0)) }
