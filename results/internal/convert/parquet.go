package convert

import (
	"bytes"
	"encoding/base64"
	"errors"
	"fmt"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/file"
	"github.com/apache/arrow/go/v15/parquet/metadata"
	"github.com/apache/arrow/go/v15/parquet/schema"

	"example.org/vransim.git/results/internal/arrowfile"
)

// This uses Parquet's column writers directly: the library's own bridge, pqarrow, would link gRPC
// into the program.

const rowsPerGroup = 8 * arrowfile.BatchRows

type parquetSink struct {
	file  *file.Writer
	group file.BufferedRowGroupWriter
	rows  int64 // in the group
}

// NewParquet starts a file that keeps the columns' units, descriptions and categories.
func NewParquet(out io.Writer, from *arrow.Schema) (_ Sink, err error) {
	defer recoverTo(&err)
	fields, nodes := from.Fields(), make(schema.FieldList, from.NumFields())
	options := []parquet.WriterProperty{parquet.WithCompression(compress.Codecs.Snappy), parquet.WithDictionaryDefault(false)}
	for i, field := range fields {
		physical, logical := parquet.Types.ByteArray, schema.LogicalType(schema.NoLogicalType{})
		switch kind := arrowfile.CellType(field.Type); kind.ID() {
		case arrow.FLOAT64:
			physical, fields[i].Type = parquet.Types.Double, kind
		case arrow.INT64:
			physical, fields[i].Type = parquet.Types.Int64, kind
		case arrow.BOOL:
			physical, fields[i].Type = parquet.Types.Boolean, kind
		default:
			logical, options = schema.StringLogicalType{}, append(options, parquet.WithDictionaryFor(field.Name, true))
			if labels, ok := field.Type.(*arrow.DictionaryType); !ok || labels.ValueType.ID() != arrow.STRING {
				fields[i].Type = kind
			}
		}
		fields[i].Nullable = true
		if nodes[i], err = schema.NewPrimitiveNodeLogical(field.Name, parquet.Repetitions.Optional, logical, physical, -1, -1); err != nil {
			return nil, err
		}
	}
	root, err := schema.NewGroupNode("schema", parquet.Repetitions.Required, nodes, -1)
	if err != nil {
		return nil, err
	}
	about, err := embeddedSchema(arrow.NewSchema(fields, new(from.Metadata())))
	if err != nil {
		return nil, err
	}
	return &parquetSink{file: file.NewParquetWriter(out, root, file.WithWriterProps(parquet.NewWriterProperties(options...)), file.WithWriteMetadata(about))}, nil
}

// embeddedSchema is where Arrow's readers look for what Parquet cannot say.
func embeddedSchema(s *arrow.Schema) (metadata.KeyValueMetadata, error) {
	var message bytes.Buffer
	if err := ipc.NewWriter(&message, ipc.WithSchema(s)).Close(); err != nil {
		return nil, err
	}
	about := metadata.NewKeyValueMetadata()
	err := about.Append("ARROW:schema", base64.StdEncoding.EncodeToString(message.Bytes()))
	return about, err
}

// recoverTo catches the panics with which the library answers some failed writes.
func recoverTo(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("%v", cause)
	}
}

func (s *parquetSink) Write(record arrow.Record) (err error) {
	defer recoverTo(&err)
	if record.NumRows() == 0 {
		return nil
	}
	if s.group == nil {
		s.group = s.file.AppendBufferedRowGroup()
	}
	for i, column := range record.Columns() {
		writer, err := s.group.Column(i)
		if err == nil {
			err = writeColumn(writer, column)
		}
		if err != nil {
			return err
		}
	}
	if s.rows += record.NumRows(); s.rows >= rowsPerGroup {
		return s.closeGroup()
	}
	return nil
}

func (s *parquetSink) closeGroup() (err error) {
	if s.group != nil {
		err = s.group.Close()
	}
	s.group, s.rows = nil, 0
	return err
}

func (s *parquetSink) Close() (err error) {
	defer recoverTo(&err)
	return errors.Join(s.closeGroup(), s.file.Close())
}

func writeColumn(writer file.ColumnChunkWriter, column arrow.Array) (err error) {
	switch writer := writer.(type) {
	case *file.Float64ColumnChunkWriter:
		if plain, ok := column.(*array.Float64); ok && plain.NullN() == 0 {
			_, err = writer.WriteBatch(plain.Float64Values(), levels(column), nil)
		} else {
			_, err = writer.WriteBatch(present[float64](column), levels(column), nil)
		}
	case *file.Int64ColumnChunkWriter:
		_, err = writer.WriteBatch(present[int64](column), levels(column), nil)
	case *file.BooleanColumnChunkWriter:
		_, err = writer.WriteBatch(present[bool](column), levels(column), nil)
	case *file.ByteArrayColumnChunkWriter:
		texts := present[string](column)
		values := make([]parquet.ByteArray, len(texts))
		for i, text := range texts {
			values[i] = []byte(text)
		}
		_, err = writer.WriteBatch(values, levels(column), nil)
	}
	return err
}

// levels are Parquet's definition levels: 1 for a value and 0 for a null.
func levels(column arrow.Array) []int16 {
	levels := make([]int16, column.Len())
	for row := range levels {
		if column.IsValid(row) {
			levels[row] = 1
		}
	}
	return levels
}

func present[T any](column arrow.Array) []T {
	values := make([]T, 0, column.Len())
	for row := range column.Len() {
		if column.IsValid(row) {
			value, _ := arrowfile.Cell(column, row).(T)
			values = append(values, value)
		}
	}
	return values
}
