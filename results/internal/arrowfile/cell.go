package arrowfile

import (
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// CellType returns the type of what Cell gives for a column of that type.
func CellType(kind arrow.DataType) arrow.DataType {
	switch kind := kind.(type) {
	case *arrow.DictionaryType:
		return CellType(kind.ValueType)
	case *arrow.Float64Type, *arrow.Float32Type:
		return arrow.PrimitiveTypes.Float64
	case *arrow.Int64Type, *arrow.Int32Type, *arrow.Int16Type, *arrow.Int8Type:
		return arrow.PrimitiveTypes.Int64
	case *arrow.BooleanType:
		return kind
	}
	return arrow.BinaryTypes.String
}

// Cell returns one value of any flat column as a float64, int64, bool or string, or nil for a null.
func Cell(column arrow.Array, row int) any {
	if column.IsNull(row) {
		return nil
	}
	switch column := column.(type) {
	case *array.Dictionary:
		return Cell(column.Dictionary(), column.GetValueIndex(row))
	case *array.Float64:
		return column.Value(row)
	case *array.Float32:
		return float64(column.Value(row))
	case *array.Int64:
		return column.Value(row)
	case *array.Int32:
		return int64(column.Value(row))
	case *array.Int16:
		return int64(column.Value(row))
	case *array.Int8:
		return int64(column.Value(row))
	case *array.Boolean:
		return column.Value(row)
	}
	return strings.Clone(column.ValueStr(row))
}
