package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/spf13/cobra"
)

// expandOutputHome does for -o what a shell does not if the path is quoted, or follows "=".
func expandOutputHome(command *cobra.Command) error {
	flag := command.Flags().Lookup("output")
	if flag == nil {
		return nil
	}
	rest, found := strings.CutPrefix(flag.Value.String(), "~")
	if !found || rest != "" && !os.IsPathSeparator(rest[0]) {
		return nil
	}
	home, err := os.UserHomeDir()
	if err != nil {
		return err
	}
	return flag.Value.Set(home + rest)
}

// defaultToNewFolder sets an empty dir to a new folder under runs/ that no other run has, even one started in the
// same second. Tidy removes that folder if it has stayed empty.
func defaultToNewFolder(dir *string, name string) (tidy func(), err error) {
	if *dir != "" {
		return func() {}, nil
	}
	const parent = "runs"
	if err := os.MkdirAll(parent, 0o777); err != nil {
		return nil, err
	}
	stem := filepath.Join(parent, name+time.Now().Format("-20060102-150405"))
	*dir = stem
	for n := 2; ; n++ {
		if err := os.Mkdir(*dir, 0o777); !errors.Is(err, fs.ErrExist) {
			return func() { _, _ = os.Remove(*dir), os.Remove(parent) }, err
		}
		*dir = fmt.Sprint(stem, "-", n)
	}
}
