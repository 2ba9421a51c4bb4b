package results

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"example.org/vransim.git/results/internal/arrowfile"
)

// Table is named columns of equal length, held in memory.
type Table struct {
	Columns  []Column
	Metadata map[string]string // of the schema; WriteTable adds "format"
}

// Column is one column of a Table.
type Column struct {
	Name, Unit, Description string
	// Values is a []float64, []int64, []string or []bool. NaN is stored as null, and null read as NaN.
	Values any
	// Null marks the rows that have no value. It may be nil.
	Null []bool
}

// Column returns the column of that name, or one with nil Values if there is none.
func (t Table) Column(name string) Column {
	if i := slices.IndexFunc(t.Columns, func(c Column) bool { return c.Name == name }); i >= 0 {
		return t.Columns[i]
	}
	return Column{}
}

// WriteTable writes an Arrow file, which appears at path only when whole. The same table gives the same bytes.
func WriteTable(path string, table Table) error {
	columns := make([]arrowfile.Column[int], len(table.Columns))
	rows := 0
	for i, c := range table.Columns {
		column, length := c.declare()
		switch {
		case length < 0:
			return fmt.Errorf("%s: column %s is a %T; want []float64, []int64, []string or []bool", path, c.Name, c.Values)
		case i > 0 && length != rows, c.Null != nil && len(c.Null) != length:
			return fmt.Errorf("%s: column %s differs in length from the others or from its Null", path, c.Name)
		case (Table{Columns: table.Columns[:i]}).Column(c.Name).Values != nil:
			return fmt.Errorf("%s: two columns are named %s", path, c.Name)
		}
		columns[i], rows = column, length
	}
	metadata := formatMetadata()
	maps.Copy(metadata, table.Metadata)
	w, err := arrowfile.Create(path, columns, metadata)
	if err != nil {
		return err
	}
	for row := range rows {
		w.Append(row)
	}
	return w.Commit()
}

// declare returns the column as one that takes row numbers, and its length, or -1 for an unknown type.
func (c Column) declare() (arrowfile.Column[int], int) {
	switch values := c.Values.(type) {
	case []float64:
		return arrowfile.OptionalFloat(c.Name, c.Unit, c.Description, func(row *int) float64 {
			if c.Null != nil && c.Null[*row] {
				return math.NaN()
			}
			return values[*row]
		}), len(values)
	case []int64:
		return arrowfile.OptionalInt(c.Name, c.Unit, c.Description, cells(values, c.Null)), len(values)
	case []string:
		return arrowfile.Text(c.Name, c.Unit, c.Description, cells(values, c.Null)), len(values)
	case []bool:
		return arrowfile.Bool(c.Name, c.Unit, c.Description, cells(values, c.Null)), len(values)
	}
	return arrowfile.Column[int]{}, -1
}

func cells[T any](values []T, null []bool) func(*int) (T, bool) {
	return func(row *int) (T, bool) { return values[*row], null == nil || !null[*row] }
}

// ReadTable reads a whole Arrow file, a trace included. Categories are read as strings and integers as int64.
func ReadTable(path string) (Table, error) {
	r, err := arrowfile.Open(path)
	if err != nil {
		return Table{}, err
	}
	defer r.Close()
	table := Table{Metadata: r.Schema().Metadata().ToMap()}
	for _, field := range r.Schema().Fields() {
		about := field.Metadata.ToMap()
		table.Columns = append(table.Columns, Column{
			Name: field.Name, Unit: about[arrowfile.UnitKey], Description: about[arrowfile.DescriptionKey], Values: noValues(field.Type),
		})
	}
	if err := r.Each(func(batch *arrowfile.Batch) error {
		for i, values := range batch.Record.Columns() {
			table.Columns[i].extend(values)
		}
		return nil
	}); err != nil {
		return Table{}, err
	}
	for i, column := range table.Columns {
		if !slices.Contains(column.Null, true) {
			table.Columns[i].Null = nil
		}
	}
	return table, nil
}

// noValues returns an empty slice of the type that arrowfile.Cell gives.
func noValues(kind arrow.DataType) any {
	switch arrowfile.CellType(kind).ID() {
	case arrow.FLOAT64:
		return []float64{}
	case arrow.INT64:
		return []int64{}
	case arrow.BOOL:
		return []bool{}
	}
	return []string{}
}

func (c *Column) extend(from arrow.Array) {
	switch values := c.Values.(type) {
	case []float64:
		c.Values = appendCells(values, &c.Null, from, math.NaN())
	case []int64:
		c.Values = appendCells(values, &c.Null, from, 0)
	case []string:
		c.Values = appendCells(values, &c.Null, from, "")
	case []bool:
		c.Values = appendCells(values, &c.Null, from, false)
	}
}

func appendCells[T any](values []T, null *[]bool, from arrow.Array, ifNull T) []T {
	for row := range from.Len() {
		value, ok := arrowfile.Cell(from, row).(T)
		if !ok {
			value = ifNull
		}
		values, *null = append(values, value), append(*null, !ok)
	}
	return values
}
