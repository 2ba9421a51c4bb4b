package input

import (
	"errors"
	"strings"
)

// blanks stands for the separator of a table that is lined up with spaces.
const blanks = ' '

// recordScanner splits CSV text. Unlike encoding/csv it takes spaces on both sides of a quoted
// cell and quotes inside a bare one, and yet refuses a quote that is never closed.
type recordScanner struct {
	text      string
	separator byte
	lines     int // read so far
}

// next returns the next row, whose cells are trimmed. After an error it goes on with the following line.
func (s *recordScanner) next() (Row, error) {
	row, start := Row{Line: s.lines + 1}, s.text
	for len(row.Cells) < maxColumns {
		cell, ok := s.cell()
		if !ok {
			return row, s.abandon(row, start, "a quote is not closed where its cell ends; close it, and double any quote inside the cell")
		}
		row.Cells = append(row.Cells, strings.TrimSpace(cell))
		last := s.text == "" || s.text[0] == '\n'
		s.text = s.text[min(1, len(s.text)):]
		if last {
			s.lines++
			return row, nil
		}
	}
	return row, s.abandon(row, start, "the row has more cells than any table that we read")
}

func (s *recordScanner) abandon(row Row, start, why string) error {
	_, s.text, _ = strings.Cut(start, "\n")
	s.lines = row.Line
	return errors.New(why)
}

// cell reads up to the next separator or line end.
func (s *recordScanner) cell() (string, bool) {
	s.text = strings.TrimLeft(s.text, " ")
	if !strings.HasPrefix(s.text, `"`) {
		return s.bare(), true
	}
	end := 1
	for {
		quote := strings.IndexByte(s.text[end:], '"')
		if quote < 0 {
			return "", false
		}
		if end += quote + 1; !strings.HasPrefix(s.text[end:], `"`) {
			break
		}
		end++
	}
	cell := s.text[1 : end-1]
	s.text = s.text[end:]
	s.lines += strings.Count(cell, "\n")
	return strings.ReplaceAll(cell, `""`, `"`), strings.TrimSpace(s.bare()) == ""
}

func (s *recordScanner) bare() string {
	end := 0
	for end < len(s.text) && s.text[end] != s.separator && s.text[end] != '\n' {
		end++
	}
	cell := s.text[:end]
	s.text = s.text[end:]
	return cell
}

func (s *recordScanner) skipEmptyLines() {
	rest := strings.TrimLeft(s.text, "\n")
	s.lines, s.text = s.lines+len(s.text)-len(rest), rest
}
