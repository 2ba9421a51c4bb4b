package figure_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"example.org/vransim.git/results/figure"
)

func ExamplePage() {
	dir, err := os.MkdirTemp("", "page")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	page := figure.NewPage("Link level", "Made-up figures")
	page.Heading("Block errors")
	page.Figure("bler", "", figure.Chart{
		X:      figure.Axis{Label: "SNR", Unit: "dB"},
		Y:      figure.Axis{Label: "BLER", Log: true},
		Series: []figure.Series{{Name: "QPSK", Style: figure.LinePoints, X: []float64{1, 2, 3}, Y: []float64{0.9, 0.2, 0.001}}},
		Rules:  []figure.Rule{{Label: "target", At: 0.1}},
	})
	page.Table(figure.Table{Header: []string{"MCS", "Threshold"}, Rows: [][]string{{"QPSK", "2.2 dB"}}})
	fmt.Println(page.Save(filepath.Join(dir, "index.html")))

	saved, _ := os.ReadDir(filepath.Join(dir, figure.Folder))
	fmt.Println(saved[0].Name())
	// Output:
	// <nil>
	// bler.svg
}
