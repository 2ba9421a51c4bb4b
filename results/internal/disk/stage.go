package disk

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"
)

const stagePrefix = ".vransim-incomplete-"

// Stage is a hidden folder, inside the one it is meant for, where a set of files is made before
// any of them replaces an older one. Its marker file, published last, says that the set is whole.
//
// There are no locks, which network file systems break, so a live stage looks like a killed one.
// Whoever publishes first removes all the others, and their owners learn of it from Overtaken.
type Stage struct {
	// Dir is where the files are to be written.
	Dir string

	target, marker string
	madeTarget     bool
	elders         []string // the stages that were there first
}

// NewStage makes the target folder if need be, and a stage in it.
func NewStage(target, marker string) (*Stage, error) {
	s := &Stage{Dir: filepath.Join(target, stagePrefix+token()), target: target, marker: marker, madeTarget: !Exists(target)}
	s.elders = Stages(target)
	if err := os.MkdirAll(s.Dir, 0o777); err != nil {
		return nil, writeError(target, err)
	}
	return s, nil
}

// finalPath is where a staged file will be once published.
func finalPath(path string) string {
	parts := strings.Split(path, string(filepath.Separator))
	return strings.Join(slices.DeleteFunc(parts, isStage), string(filepath.Separator))
}

func isStage(name string) bool { return strings.HasPrefix(name, stagePrefix) }

// Stages lists what unpublished stages, live or killed, have in a folder.
func Stages(target string) []string {
	entries, _ := os.ReadDir(target) // a folder that cannot be read has none to offer
	var paths []string
	for _, entry := range entries {
		if isStage(entry.Name()) {
			paths = append(paths, filepath.Join(target, entry.Name()))
		}
	}
	return paths
}

// Discard removes the stage, and the target if it was made for this stage and is still empty.
func (s *Stage) Discard() {
	_ = os.RemoveAll(s.Dir)
	_ = os.Remove(s.Dir + partSuffix)
	if s.madeTarget {
		_ = os.Remove(s.target)
	}
}

// Publish moves the staged files into the target, removes those named in stale (relative to the
// target) that were not replaced, and writes the marker. The target has no marker while it holds a
// mix of old and new files, and a failure puts the old ones back.
func (s *Stage) Publish(marker []byte, stale []string) error {
	names, err := s.files()
	if err != nil {
		return writeError(s.target, err)
	}
	// The marker is on the disk before anything is touched, so a full disk cannot stop the swap halfway.
	pending := s.Dir + partSuffix
	if err := WriteFile(filepath.Join(s.Dir, s.marker+partSuffix), marker); err != nil {
		return err
	}
	if err := os.Rename(filepath.Join(s.Dir, s.marker+partSuffix), pending); err != nil {
		return writeError(s.target, err)
	}
	stale = slices.DeleteFunc(slices.Clone(stale), func(name string) bool { return slices.Contains(names, name) })
	// An equal marker stays: it stands for these same files, and may be a twin's, published just now.
	if old, err := os.ReadFile(filepath.Join(s.target, s.marker)); !errors.Is(err, fs.ErrNotExist) && !bytes.Equal(old, marker) {
		stale = slices.Insert(stale, 0, s.marker)
	}
	swap := swap{backupDir: s.Dir}
	if err := s.swapIn(&swap, names, stale); err != nil {
		swap.undo()
		return err
	}
	// What killed runs left goes before the marker comes, so that another kill cannot strand it in
	// a finished folder. Younger stages go after, so that two live ones never remove each other.
	s.remove(append(s.elders, s.Dir))
	if err := os.Rename(pending, filepath.Join(s.target, s.marker)); err != nil {
		return writeError(filepath.Join(s.target, s.marker), err)
	}
	s.remove(Stages(s.target))
	return nil
}

// PublishAside makes the stage, with its marker, a new folder in the target, and touches nothing else there.
// It returns the folder, whose name gets a number if it is taken.
func (s *Stage) PublishAside(marker []byte, name string) (dir string, err error) {
	if err := WriteFile(filepath.Join(s.Dir, s.marker), marker); err != nil {
		return "", err
	}
	dir = filepath.Join(s.target, name)
	for n := 2; Exists(dir); n++ {
		dir = filepath.Join(s.target, name+"-"+strconv.Itoa(n))
	}
	if err := os.Rename(s.Dir, dir); err != nil {
		return "", writeError(dir, err)
	}
	return dir, nil
}

// remove takes each stage from its owner all at once, never file by file.
func (s *Stage) remove(stages []string) {
	for _, stage := range stages {
		if trash := s.Dir + "-" + token(); os.Rename(stage, trash) == nil {
			_ = os.RemoveAll(trash)
		}
	}
}

// Overtaken reports whether a rival has removed this stage and published its own. The marker can
// come a moment after the removal, so it may wait.
func (s *Stage) Overtaken() bool {
	for wait := time.Millisecond; wait < 5*time.Second && !Exists(s.Dir); wait *= 2 {
		if Exists(filepath.Join(s.target, s.marker)) {
			return true
		}
		time.Sleep(wait)
	}
	return false
}

func (s *Stage) swapIn(swap *swap, names, stale []string) error {
	for _, name := range stale {
		if err := swap.remove(filepath.Join(s.target, name)); err != nil {
			return err
		}
	}
	for _, name := range names {
		if err := swap.replace(filepath.Join(s.Dir, name), filepath.Join(s.target, name)); err != nil {
			return err
		}
	}
	return nil
}

func (s *Stage) files() (names []string, err error) {
	err = fs.WalkDir(os.DirFS(s.Dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			names = append(names, filepath.FromSlash(name))
		}
		return err
	})
	return names, err
}

// swap changes files in a way that can be undone.
type swap struct {
	backupDir string
	steps     []func() error
}

func (s *swap) backupName() string { return filepath.Join(s.backupDir, token()+".old") }

func (s *swap) remove(path string) error {
	if info, err := os.Lstat(path); err != nil || info.IsDir() {
		return nil // nothing of ours is there
	}
	backup := s.backupName()
	if err := os.Rename(path, backup); err != nil {
		return writeError(path, err)
	}
	s.steps = append(s.steps, func() error { return os.Rename(backup, path) })
	return nil
}

func (s *swap) replace(from, to string) error {
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return writeError(to, err)
	}
	// A hard link keeps the old file without its name ever going missing; not every file system has them.
	backup := s.backupName()
	undo := func() error { return os.Rename(backup, to) }
	if err := os.Link(to, backup); err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			if err := s.remove(to); err != nil {
				return err
			}
		}
		undo = func() error { return os.Rename(to, from) }
	}
	if err := os.Rename(from, to); err != nil {
		return writeError(to, err)
	}
	s.steps = append(s.steps, undo)
	return nil
}

// undo stops at the first failure, so that the marker, removed first, returns only to a whole set.
func (s *swap) undo() {
	for _, step := range slices.Backward(s.steps) {
		if step() != nil {
			return
		}
	}
}
