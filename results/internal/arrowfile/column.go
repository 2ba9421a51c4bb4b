// Package arrowfile streams rows to and from Arrow IPC files whose columns carry a unit and a description.
package arrowfile

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

// The keys of a column's metadata.
const (
	UnitKey        = "unit"
	DescriptionKey = "description"
)

// Column takes one value from each row of type R. It keeps its buffers, so it serves one file.
type Column[R any] struct {
	Field arrow.Field
	build func(rows []R) (arrow.Array, error)
}

func field(name, unit, description string, kind arrow.DataType, nullable bool) arrow.Field {
	metadata := arrow.NewMetadata([]string{UnitKey, DescriptionKey}, []string{unit, description})
	return arrow.Field{Name: name, Type: kind, Nullable: nullable, Metadata: metadata}
}

type number interface {
	int16 | int32 | int64 | float64
}

// numbers fills reusable buffers from get, whose second result is false for a null.
func numbers[R any, T number](get func(*R) (T, bool)) func(rows []R) arrow.Array {
	var values []T
	var valid []byte
	return func(rows []R) arrow.Array {
		values = slices.Grow(values[:0], len(rows))[:len(rows)]
		valid = append(valid[:0], make([]byte, (len(rows)+7)/8)...)
		nulls := 0
		for i := range rows {
			value, ok := get(&rows[i])
			if ok {
				bitutil.SetBit(valid, i)
			} else {
				value = 0
				nulls++
			}
			values[i] = value
		}
		buffers := []*memory.Buffer{memory.NewBufferBytes(valid), memory.NewBufferBytes(arrow.GetBytes(values))}
		return array.MakeFromData(array.NewData(arrow.GetDataType[T](), len(rows), buffers, nil, nulls, 0))
	}
}

func numberColumn[R any, T number](name, unit, description string, nullable bool, get func(*R) (T, bool)) Column[R] {
	build := numbers(get)
	return Column[R]{
		Field: field(name, unit, description, arrow.GetDataType[T](), nullable),
		build: func(rows []R) (arrow.Array, error) { return build(rows), nil },
	}
}

// Float is a float64 column without nulls.
func Float[R any](name, unit, description string, get func(*R) float64) Column[R] {
	return numberColumn(name, unit, description, false, func(r *R) (float64, bool) { return get(r), true })
}

// OptionalFloat is a float64 column that is null where get gives NaN.
func OptionalFloat[R any](name, unit, description string, get func(*R) float64) Column[R] {
	return numberColumn(name, unit, description, true, func(r *R) (float64, bool) {
		value := get(r)
		return value, !math.IsNaN(value)
	})
}

// Int is an int32 column without nulls.
func Int[R any](name, unit, description string, get func(*R) int) Column[R] {
	return numberColumn(name, unit, description, false, func(r *R) (int32, bool) { return int32(get(r)), true })
}

// OptionalInt is an int64 column that is null where get's second result is false.
func OptionalInt[R any](name, unit, description string, get func(*R) (int64, bool)) Column[R] {
	return numberColumn(name, unit, description, true, get)
}

// Label is a dictionary column: get gives an index into labels, which must all differ.
func Label[R any](name, description string, labels []string, get func(*R) int) Column[R] {
	kind := &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}
	dictionary := texts(labels, func(label *string) (string, bool) { return *label, true })
	var err error
	indices := numbers(func(r *R) (int32, bool) {
		index := get(r)
		if index < 0 || index >= len(labels) {
			err = fmt.Errorf("column %s: index %d, but there are %d names", name, index, len(labels))
		}
		return int32(index), true
	})
	return Column[R]{
		Field: field(name, "", description, kind, false),
		build: func(rows []R) (arrow.Array, error) {
			built := indices(rows)
			return array.NewDictionaryArray(kind, built, dictionary), err
		},
	}
}

// Text is a string column that is null where get's second result is false.
func Text[R any](name, unit, description string, get func(*R) (string, bool)) Column[R] {
	return Column[R]{
		Field: field(name, unit, description, arrow.BinaryTypes.String, true),
		build: func(rows []R) (arrow.Array, error) { return texts(rows, get), nil },
	}
}

// ValidText is text as it is stored: Arrow's readers refuse bytes that are not UTF-8.
func ValidText(text string) string { return strings.ToValidUTF8(text, "\uFFFD") }

func texts[R any](rows []R, get func(*R) (string, bool)) arrow.Array {
	return collect(array.NewStringBuilder(memory.DefaultAllocator), rows, func(r *R) (string, bool) {
		text, ok := get(r)
		return ValidText(text), ok
	})
}

// Bool is a boolean column that is null where get's second result is false.
func Bool[R any](name, unit, description string, get func(*R) (bool, bool)) Column[R] {
	return Column[R]{
		Field: field(name, unit, description, arrow.FixedWidthTypes.Boolean, true),
		build: func(rows []R) (arrow.Array, error) {
			return collect(array.NewBooleanBuilder(memory.DefaultAllocator), rows, get), nil
		},
	}
}

type builder[T any] interface {
	array.Builder
	Append(T)
}

func collect[R, T any](to builder[T], rows []R, get func(*R) (T, bool)) arrow.Array {
	for i := range rows {
		if value, ok := get(&rows[i]); ok {
			to.Append(value)
		} else {
			to.AppendNull()
		}
	}
	return to.NewArray()
}
