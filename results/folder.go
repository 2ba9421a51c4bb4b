package results

import (
	"path/filepath"

	"example.org/vransim.git/results/internal/disk"
	"example.org/vransim.git/results/internal/fault"
)

// Folder is a set of files other than a run's, such as a study's, to be written as safely as a run's.
type Folder struct {
	Dir    string // made if need be
	Marker string // the name of the file that comes last, and says that the set is whole
	Force  bool   // replace a whole set; without it, one is bad input
}

// Write has fill make the files in a hidden folder and return the marker's contents, then moves them all into
// Dir. If anything fails, Dir is left as it was.
func (f Folder) Write(fill func(stagingDir string) (marker []byte, err error)) error {
	if err := f.checkFree(); err != nil {
		return err
	}
	stage, err := disk.NewStage(f.Dir, f.Marker)
	if err != nil {
		return err
	}
	defer stage.Discard()
	marker, err := fill(stage.Dir)
	if taken := f.checkFree(); taken != nil { // by another process, in the meantime
		return taken
	}
	if err != nil {
		return err
	}
	return stage.Publish(marker, nil)
}

func (f Folder) checkFree() error {
	if !f.Force && disk.Exists(filepath.Join(f.Dir, f.Marker)) {
		return fault.BadInputf("%s already holds finished results (%s); choose another folder, or add --force to replace them", f.Dir, f.Marker)
	}
	return checkIsFolder(f.Dir)
}
