// Package disk writes files and folders so that nothing has its final name before it is whole.
package disk

import (
	"bufio"
	"bytes"
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

const partSuffix = ".part"

// File is written under a temporary name and takes its own on Commit.
type File struct {
	path string
	file *os.File
	buf  *bufio.Writer
	size int64
}

// Create starts a file that will replace whatever is at path.
func Create(path string) (*File, error) {
	dir, name := filepath.Split(path)
	// os.CreateTemp would hide the file from the user's group, which clusters rely on.
	file, err := os.OpenFile(filepath.Join(dir, "."+name+"-"+token()+partSuffix), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return nil, writeError(path, err)
	}
	return &File{path: path, file: file, buf: bufio.NewWriterSize(file, 64<<10)}, nil
}

func token() string { return rand.Text()[:10] }

// writeError names the file that was meant instead of its temporary name.
func writeError(path string, err error) error {
	if inner := errors.Unwrap(err); inner != nil {
		err = inner
	}
	return &fs.PathError{Op: "cannot write", Path: finalPath(path), Err: err}
}

func (f *File) Write(p []byte) (int, error) {
	n, err := f.buf.Write(p)
	f.size += int64(n)
	if err != nil {
		return n, writeError(f.path, err)
	}
	return n, nil
}

// Seek only tells the position, which is all that Arrow's writer asks of it.
func (f *File) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, fmt.Errorf("%s is written from start to end", f.path)
	}
	return f.size, nil
}

// Commit puts the bytes on the disk and gives the file its name.
func (f *File) Commit() error { return f.commit(true) }

func (f *File) commit(sync bool) error {
	err := f.buf.Flush()
	if err == nil && sync {
		err = f.file.Sync()
	}
	if err == nil {
		err = f.file.Close()
	}
	if err == nil {
		err = os.Rename(f.file.Name(), f.path)
	}
	if err != nil {
		f.Discard()
		return writeError(f.path, err)
	}
	return nil
}

// Differs reports whether committing would replace a file that has other bytes.
func (f *File) Differs() (bool, error) {
	if !Exists(f.path) {
		return false, nil
	}
	if err := f.buf.Flush(); err != nil {
		return false, writeError(f.path, err)
	}
	ours, err := digest(f.file.Name())
	if err != nil {
		return false, err
	}
	theirs, err := digest(f.path)
	return !bytes.Equal(ours, theirs), err
}

func digest(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return hash.Sum(nil), err
}

// Discard removes a file that was not committed, and does nothing to one that was.
func (f *File) Discard() {
	_ = f.file.Close()
	_ = os.Remove(f.file.Name())
}

// WriteFile replaces the file at path, whole or not at all, even if the power fails.
func WriteFile(path string, data []byte) error { return writeFile(path, data, true) }

// WriteDerived is WriteFile without the wait for the disk, for what can be made again from other files.
func WriteDerived(path string, data []byte) error { return writeFile(path, data, false) }

func writeFile(path string, data []byte, sync bool) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	if _, err := f.Write(data); err != nil {
		f.Discard()
		return err
	}
	return f.commit(sync)
}

// Exists reports whether anything has that name.
func Exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}
