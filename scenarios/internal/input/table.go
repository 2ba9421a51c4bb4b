package input

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
)

// Limits of a CSV file.
const (
	MaxTableBytes = 32 << 20
	maxColumns    = 4096
	maxCells      = 3_000_000
	maxLines      = 1_100_000 // a spreadsheet may save all its 2²⁰ rows, empty
	maxTitleRows  = 100
	maxTitleBytes = 1 << 20 // with the header
	maxValueBytes = 400     // of a number or a time; the largest float has 309 digits
)

// Header tells ReadTable how to know the header row from titles above it.
type Header struct {
	Known   func(folded string) bool // whether a name, after Fold, is a column of this kind of file
	Example string                   // a good header, for messages
	MaxRows int                      // 0 if the limit on lines is enough
}

// Table is a CSV file with one or more rows. Cells are read by row and column index.
type Table struct {
	File   string
	Header Row
	Rows   []Row // without empty rows and comments; each is as long as the header

	folded []string // the header's names
	marks  []marks  // by column
}

// Row is one record and the line on which it starts.
type Row struct {
	Line  int
	Cells []string
}

// ReadTable reads a CSV file as people save them: in any encoding of Decode, split by commas,
// semicolons, tabs, bars or spaces, with decimal points or commas, quotes, titles, comments and empty rows.
func ReadTable(path string, header Header) (*Table, error) {
	text, err := ReadText(path, MaxTableBytes)
	if err != nil {
		return nil, err
	}
	return ParseTable(path, text, header)
}

// ParseTable is ReadTable for text that is already decoded.
func ParseTable(file, text string, header Header) (*Table, error) {
	if lines := strings.Count(text, "\n"); lines > maxLines {
		return nil, Errorf(file, 0, "has %d lines and the limit is %d; is it the right file?", lines, maxLines)
	}
	names, scanner := findHeader(text, header.Known)
	if names.Cells == nil {
		first, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
		if first == "" {
			return nil, Errorf(file, 0, "is empty; want a header such as %q and rows under it", header.Example)
		}
		return nil, Errorf(file, 0, "has no header that we know (it starts with %q); want a row such as %q above the values", Shorten(first), header.Example)
	}
	t := &Table{File: file, Header: names, folded: foldAll(names.Cells)}
	if err := t.readRows(&scanner, cmp.Or(header.MaxRows, maxLines)); err != nil {
		return nil, err
	}
	if len(t.Rows) == 0 {
		return nil, Errorf(file, names.Line, "has a header but no rows")
	}
	t.learnMarks(scanner.separator)
	return t, nil
}

// findHeader returns the early row with the most known names under any separator, and a scanner placed after it.
func findHeader(text string, known func(string) bool) (header Row, rest recordScanner) {
	best, head := 0, text[:min(len(text), maxTitleBytes)]
	// The comma comes after the semicolon so that it is a decimal mark in a table of one column.
	for _, separator := range []byte{';', '\t', ',', '|', blanks} {
		if separator == blanks && best > 0 {
			break // or the words of a title could win
		}
		scanner := recordScanner{text: head, separator: separator}
		for tried := 0; tried < maxTitleRows && scanner.text != ""; tried++ {
			scanner.skipEmptyLines()
			row, err := scanner.next()
			if err != nil || scanner.text == "" && len(head) < len(text) {
				continue
			}
			if score := headerScore(row, known); score > best {
				best, header, rest = score, row, scanner
				rest.text = text[len(head)-len(scanner.text):]
			}
		}
	}
	return header, rest
}

// headerScore orders rows by their known names, then by not being a comment, then by their width.
func headerScore(row Row, known func(string) bool) int {
	score := 0
	for _, cell := range row.Cells {
		if len(cell) < 200 && known(Fold(cell)) {
			score += 4 * maxColumns
		}
	}
	if score == 0 {
		return 0
	}
	if !row.startsWithHash() {
		score += 2 * maxColumns
	}
	return score + len(row.Cells)
}

// spreadsheetError matches what a failed formula leaves, such as #DIV/0! or #N/A. That is data, not a comment.
var spreadsheetError = regexp.MustCompile(`^#(N/?[AVD]|[A-Z/0]+[!?]|#{3,7})$`)

func (r Row) startsWithHash() bool {
	return strings.HasPrefix(r.Cells[0], "#") && !spreadsheetError.MatchString(r.Cells[0])
}

func (r Row) holdsNumber() bool { return slices.ContainsFunc(r.Cells, isNumeral) }

func foldAll(names []string) (folded []string) {
	for _, name := range names {
		folded = append(folded, Fold(name))
	}
	return folded
}

// filledWidth counts a row's cells up to the last that is filled.
func filledWidth(r Row) int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

func isFilled(cell string) bool { return cell != "" }

func (t *Table) readRows(scanner *recordScanner, maxRows int) error {
	width := len(t.Header.Cells)
	scanner.width = width
	endsLine, allFull := strings.HasSuffix(scanner.text, "\n"), true
	for scanner.skipEmptyLines(); scanner.text != ""; scanner.skipEmptyLines() {
		row, err := scanner.next()
		if err != nil {
			return Errorf(t.File, row.Line, "%v", err)
		}
		isComment := row.startsWithHash() && !row.holdsNumber()
		if isComment || !slices.ContainsFunc(row.Cells, isFilled) || slices.Equal(row.Cells, t.Header.Cells) {
			continue
		}
		if len(row.Cells) > width && slices.ContainsFunc(row.Cells[width:], isFilled) {
			return Errorf(t.File, row.Line, "the row has %d cells but the header on line %d has %d; "+
				"if numbers have decimal commas, or names hold the separator, quote them or separate the cells with semicolons",
				len(row.Cells), t.Header.Line, width)
		}
		if scanner.separator == blanks && filledWidth(row) < filledWidth(t.Header) {
			return Errorf(t.File, row.Line, "the row has fewer cells than the header, and spaces do not show which is missing; write NA in its place")
		}
		if len(row.Cells) < width && scanner.text == "" && !endsLine && allFull && len(t.Rows) > 1 {
			return Errorf(t.File, row.Line, "the file ends in the middle of this row, so it may be cut short; copy it again, or end the line")
		}
		allFull = allFull && len(row.Cells) >= width
		if len(t.Rows) == maxRows {
			return Errorf(t.File, row.Line, "the table passes the limit of %d rows; is it the right file?", maxRows)
		}
		if (len(t.Rows)+1)*width > maxCells {
			return Errorf(t.File, row.Line, "the table passes the limit of %d cells; remove the columns that are not needed", maxCells)
		}
		row.Cells = append(row.Cells, make([]string, max(0, width-len(row.Cells)))...)[:width]
		t.Rows = append(t.Rows, row)
	}
	// If every row starts with #, that is how the user writes names.
	hashed := slices.IndexFunc(t.Rows, Row.startsWithHash)
	if hashed >= 0 && slices.ContainsFunc(t.Rows, func(r Row) bool { return !r.startsWithHash() }) {
		return t.Errorf(hashed, "the row starts with # but holds numbers, so it could be a comment or data; delete the row or the #")
	}
	return nil
}

// learnMarks settles how each column writes numbers: by its own cells, else by the file's, else by the separator.
func (t *Table) learnMarks(separator byte) {
	t.marks = make([]marks, len(t.Header.Cells))
	var inFile marks
	for _, row := range t.Rows {
		for column, cell := range row.Cells {
			if strings.ContainsAny(cell, ".,") {
				_, proved, _ := parseNumber(cell, 0)
				t.marks[column] |= proved
				inFile |= proved
			}
		}
	}
	// Semicolons come from places where a point may well mark thousands.
	if inFile == 0 && (separator != ';' || len(t.marks) == 1) {
		inFile = decimalPoint
	}
	for column, own := range t.marks {
		if own == 0 {
			t.marks[column] = inFile
		}
	}
}

// Column returns the index of the column with one of the names, as compared by Fold, or -1. Two such columns are an error.
func (t *Table) Column(names ...string) (int, error) {
	found, wanted := -1, foldAll(names)
	for column, cell := range t.Header.Cells {
		if !slices.Contains(wanted, t.folded[column]) {
			continue
		}
		if found >= 0 {
			return -1, t.HeaderErrorf("columns %d (%q) and %d (%q) mean the same; remove or rename one", found+1, t.Header.Cells[found], column+1, cell)
		}
		found = column
	}
	return found, nil
}

// Text returns a cell, or "" for column -1.
func (t *Table) Text(row, column int) string {
	if column < 0 {
		return ""
	}
	return t.Rows[row].Cells[column]
}

// IsBlank reports whether a cell is empty, or says in the manner of R, pandas or SQL that it has no value.
func (t *Table) IsBlank(row, column int) bool {
	switch strings.ToLower(t.Text(row, column)) {
	case "", "na", "n/a", "#n/a", "nan", "null", "none", "-":
		return true
	}
	return false
}

// HoldsNumbers reports whether any cell of a column looks like a number.
func (t *Table) HoldsNumbers(column int) bool {
	return slices.ContainsFunc(t.Rows, func(r Row) bool { return isNumeral(r.Cells[column]) })
}

// Float returns a cell as a finite number.
func (t *Table) Float(row, column int) (float64, error) {
	value, _, err := parseNumber(t.Text(row, column), t.marks[column])
	if err != nil {
		return 0, t.CellErrorf(row, column, "%v", err)
	}
	return value, nil
}

// Int returns a cell as a whole number, which may be written as 3.0 or 1e3.
func (t *Table) Int(row, column int) (int, error) {
	value, err := t.Float(row, column)
	if err != nil {
		return 0, err
	}
	if value != math.Trunc(value) || math.Abs(value) > math.MaxInt32 {
		return 0, t.CellErrorf(row, column, "want a whole number")
	}
	return int(value), nil
}

// Errorf returns an error at the line of a row.
func (t *Table) Errorf(row int, format string, args ...any) error {
	return Errorf(t.File, t.Rows[row].Line, format, args...)
}

// CellErrorf returns an error that starts with a cell's line, column name and text.
func (t *Table) CellErrorf(row, column int, format string, args ...any) error {
	return t.Errorf(row, "%s = %q: %s", Shorten(t.Header.Cells[column]), Shorten(t.Text(row, column)), fmt.Sprintf(format, args...))
}

// HeaderErrorf returns an error at the line of the header.
func (t *Table) HeaderErrorf(format string, args ...any) error {
	return Errorf(t.File, t.Header.Line, format, args...)
}

// ColumnNames lists the header's first names, for a message.
func (t *Table) ColumnNames() string {
	const most = 12
	var names []string
	for _, name := range t.Header.Cells[:min(most, len(t.Header.Cells))] {
		names = append(names, fmt.Sprintf("%q", Shorten(name)))
	}
	if len(t.Header.Cells) > most {
		names = append(names, "…")
	}
	return strings.Join(names, ", ")
}
