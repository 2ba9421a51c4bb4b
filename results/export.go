package results

import (
	"cmp"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"example.org/vransim.git/results/internal/arrowfile"
	"example.org/vransim.git/results/internal/convert"
	"example.org/vransim.git/results/internal/disk"
	"example.org/vransim.git/results/internal/fault"
)

const arrowSuffix = ".arrow"

// ExportOptions say how Export writes.
type ExportOptions struct {
	Format string // "csv" or "parquet"
	// OutDir receives the files, in the source's folder structure. If it is empty, each goes beside its source.
	OutDir string
	// Force allows replacing a file whose bytes would change.
	Force bool
	// Progress, if not nil, is told how many bytes of the sources are done.
	Progress func(done, total int64)
}

type newSink func(io.Writer, *arrow.Schema) (convert.Sink, error)

// Export converts an Arrow file, or every one in a folder and below it, and returns the paths that it wrote.
func Export(ctx context.Context, source string, options ExportOptions) ([]string, error) {
	sink, known := map[string]newSink{"csv": convert.NewCSV, "parquet": convert.NewParquet}[options.Format]
	if !known {
		return nil, fault.BadInputf("format %q: want csv or parquet", options.Format)
	}
	root, files, err := findArrowFiles(source)
	if err != nil {
		return nil, err
	}
	if err := checkIsFolder(options.OutDir); err != nil {
		return nil, err
	}
	var done, total int64
	for _, file := range files {
		total += file.size
	}
	var written []string
	for _, file := range files {
		to := filepath.Join(cmp.Or(options.OutDir, root), strings.TrimSuffix(file.name, arrowSuffix)+"."+options.Format)
		if err := exportFile(filepath.Join(root, file.name), to, sink, options.Force, func(share float64) error {
			if options.Progress != nil {
				options.Progress(done+int64(share*float64(file.size)), total)
			}
			return ctx.Err()
		}); err != nil {
			return written, err
		}
		written, done = append(written, to), done+file.size
	}
	return written, nil
}

type arrowFile struct {
	name string // from the root
	size int64
}

// findArrowFiles leaves out hidden files and folders, where unfinished runs lie.
func findArrowFiles(source string) (root string, files []arrowFile, err error) {
	info, err := os.Stat(source)
	switch {
	case err != nil:
		return "", nil, fault.BadInputf("%s", whyNoRun(source))
	case !info.IsDir() && !strings.HasSuffix(source, arrowSuffix):
		return "", nil, fault.BadInputf("%s is not an %s file; name one, or the folder of a run, a sweep or a study", source, arrowSuffix)
	case !info.IsDir():
		return filepath.Dir(source), []arrowFile{{filepath.Base(source), info.Size()}}, nil
	}
	tree := os.DirFS(source)
	err = fs.WalkDir(tree, ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := name != "." && strings.HasPrefix(entry.Name(), ".")
		if entry.IsDir() && (hidden || lacksSummary(filepath.Join(source, name))) {
			return fs.SkipDir
		}
		if hidden || entry.IsDir() || !strings.HasSuffix(name, arrowSuffix) {
			return nil
		}
		info, err := fs.Stat(tree, name)
		if err == nil {
			files = append(files, arrowFile{filepath.FromSlash(name), info.Size()})
		}
		return err
	})
	switch {
	case err != nil || len(files) > 0:
		return source, files, err
	case len(disk.Stages(source)) > 0 || lacksSummary(source):
		return "", nil, fault.BadInputf("%s", whyNoRun(source))
	}
	return "", nil, fault.BadInputf("%s holds no %s file; name the folder of a run, a sweep or a study", source, arrowSuffix)
}

// lacksSummary reports whether dir holds a run's traces without the mark that they belong together.
func lacksSummary(dir string) bool {
	has := func(name string) bool { return disk.Exists(filepath.Join(dir, name)) }
	return !has(summaryFile) && has(powerFile) && has(vduFile)
}

// exportFile calls step after each batch, with the share of the file that is done.
func exportFile(from, to string, newSink newSink, force bool, step func(share float64) error) error {
	in, err := arrowfile.Open(from)
	if err != nil {
		return err
	}
	defer in.Close()
	if err := os.MkdirAll(filepath.Dir(to), 0o777); err != nil {
		return err
	}
	out, err := disk.Create(to)
	if err != nil {
		return err
	}
	defer out.Discard()
	sink, err := newSink(out, in.Schema())
	if err != nil {
		return err
	}
	batches := 0
	if err := in.Each(func(batch *arrowfile.Batch) error {
		batches++
		return cmp.Or(sink.Write(batch.Record), step(float64(batches)/float64(in.Batches())))
	}); err != nil {
		return err
	}
	if err := sink.Close(); err != nil {
		return err
	}
	if !force {
		if differs, err := out.Differs(); err != nil {
			return err
		} else if differs {
			return fault.BadInputf("%s exists and holds something else; add --force to replace it, or -o DIR to write elsewhere", to)
		}
	}
	return out.Commit()
}
