package arrowfile

import (
	"bytes"

	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// RowBytes returns what a row like these takes in a long file, compressed. There must be some.
func RowBytes[R any](columns []Column[R], rows []R) (float64, error) {
	schema := schemaOf(columns, nil)
	var out bytes.Buffer
	stream := ipc.NewWriter(&out, ipc.WithSchema(schema), ipc.WithLZ4())
	var sizes [3]int // after a first batch, which brings the schema and the dictionaries; after one of a row; after all
	for i, batch := range [...][]R{rows[:1], rows[:1], rows} {
		record, err := recordOf(schema, columns, batch)
		if err == nil {
			err = stream.Write(record)
		}
		if err != nil {
			return 0, err
		}
		sizes[i] = out.Len()
	}
	return float64(sizes[2]-2*sizes[1]+sizes[0]) / float64(max(1, len(rows)-1)), stream.Close()
}
