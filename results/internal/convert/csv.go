// Package convert rewrites an Arrow file as CSV or Parquet, one batch at a time.
package convert

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"example.org/vransim.git/results/internal/arrowfile"
)

// Sink takes a file's batches in order.
type Sink interface {
	Write(arrow.Record) error
	Close() error
}

type csvSink struct {
	out    io.Writer
	buffer []byte
}

// NewCSV writes the header. Numbers keep every bit, and a null is an empty field.
func NewCSV(out io.Writer, schema *arrow.Schema) (Sink, error) {
	var header []byte
	for i, field := range schema.Fields() {
		if i > 0 {
			header = append(header, ',')
		}
		header = appendText(header, field.Name)
	}
	_, err := out.Write(append(header, '\n'))
	return &csvSink{out: out}, err
}

func (s *csvSink) Write(record arrow.Record) error {
	line := s.buffer[:0]
	for row := range int(record.NumRows()) {
		for i, column := range record.Columns() {
			if i > 0 {
				line = append(line, ',')
			}
			line = appendCell(line, column, row)
		}
		line = append(line, '\n')
	}
	s.buffer = line
	_, err := s.out.Write(line)
	return err
}

func (*csvSink) Close() error { return nil }

func appendCell(line []byte, column arrow.Array, row int) []byte {
	if column.IsNull(row) {
		return line
	}
	switch column := column.(type) {
	case *array.Float64:
		return appendFloat(line, column.Value(row))
	case *array.String:
		return appendText(line, column.Value(row))
	case *array.Dictionary:
		return appendCell(line, column.Dictionary(), column.GetValueIndex(row))
	}
	cell := arrowfile.Cell(column, row)
	if text, ok := cell.(string); ok {
		return appendText(line, text)
	}
	return fmt.Append(line, cell)
}

// appendFloat gives whole numbers a ".0", so that a reader that guesses types from the first rows guesses right.
func appendFloat(line []byte, value float64) []byte {
	switch size := math.Abs(value); {
	case math.IsInf(value, 1):
		return append(line, "inf"...)
	case math.IsInf(value, -1):
		return append(line, "-inf"...)
	case size != 0 && (size < 1e-5 || size >= 1e15):
		return strconv.AppendFloat(line, value, 'e', -1, 64)
	case value == math.Trunc(value):
		return append(strconv.AppendInt(line, int64(value), 10), ".0"...)
	}
	return strconv.AppendFloat(line, value, 'f', -1, 64)
}

func appendText(line []byte, text string) []byte {
	if looksLikeFormula(text) {
		text = "'" + text
	}
	if text != "" && text[0] != ' ' && !strings.ContainsAny(text, ",;\"\t\r\n") {
		return append(line, text...)
	}
	return append(append(append(line, '"'), strings.ReplaceAll(text, `"`, `""`)...), '"')
}

// looksLikeFormula reports whether a spreadsheet would compute the text. A signed number is left alone.
func looksLikeFormula(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, unicode.IsSpace))
	if !strings.ContainsRune("=+-@＝＋－＠", first) {
		return false
	}
	_, err := strconv.ParseFloat(text, 64)
	return err != nil || strings.Trim(text, "0123456789+-.eE") != ""
}
