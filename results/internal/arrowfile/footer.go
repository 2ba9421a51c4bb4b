package arrowfile

import (
	"encoding/binary"
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/arrow/ipc"
	flatbuffers "github.com/google/flatbuffers/go"
)

// Where a table's vtable points to a member, by File.fbs and Schema.fbs of the Arrow format.
const (
	footerSchema   = 6
	schemaFields   = 6
	schemaMetadata = 8
	fieldChildren  = 14
	fieldMetadata  = 16
)

// checkFooter refuses a schema that lists more than its bytes can hold. The library makes room for each list before it
// reads it, and running out of memory cannot be caught. It may panic, and leaves all other damage to the library.
func checkFooter(file *io.SectionReader) error {
	tail := make([]byte, 4+len(ipc.Magic))
	end := file.Size() - int64(len(tail))
	if _, err := file.ReadAt(tail, end); err != nil || string(tail[4:]) != string(ipc.Magic) {
		return errors.New("it does not end as one does")
	}
	size := int64(binary.LittleEndian.Uint32(tail))
	if size > end {
		return errors.New("its footer is longer than the file")
	}
	footer := flatbuffers.Table{Bytes: make([]byte, size)}
	if _, err := file.ReadAt(footer.Bytes, end-size); err != nil {
		return err
	}
	footer.Pos = flatbuffers.GetUOffsetT(footer.Bytes)
	schema := flatbuffers.Table{Bytes: footer.Bytes, Pos: footer.Indirect(footer.Pos + flatbuffers.UOffsetT(footer.Offset(footerSchema)))}
	if room := size / flatbuffers.SizeUOffsetT; !listsFit(schema, schemaFields, schemaMetadata, &room) {
		return errors.New("its schema lists more than it holds")
	}
	return nil
}

// listsFit takes the entries of a schema or a field, and of all fields below it, from room.
func listsFit(table flatbuffers.Table, fields, metadata flatbuffers.VOffsetT, room *int64) bool {
	length := func(member flatbuffers.VOffsetT) int64 {
		if at := table.Offset(member); at != 0 {
			return int64(uint32(table.VectorLen(flatbuffers.UOffsetT(at))))
		}
		return 0
	}
	if *room -= length(fields) + length(metadata); *room < 0 {
		return false
	}
	for i := range flatbuffers.UOffsetT(length(fields)) {
		at := table.Vector(flatbuffers.UOffsetT(table.Offset(fields))) + i*flatbuffers.SizeUOffsetT
		if !listsFit(flatbuffers.Table{Bytes: table.Bytes, Pos: table.Indirect(at)}, fieldChildren, fieldMetadata, room) {
			return false
		}
	}
	return true
}
