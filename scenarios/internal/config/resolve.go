package config

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.org/vransim.git/scenarios/internal/input"
	"example.org/vransim.git/scenarios/internal/tomltree"
)

// resolve adds layers to the draft, which the scenario then owns, and checks the whole.
func (d *draft) resolve(name string, layers []*layer) (*Scenario, error) {
	var mistakes []error
	checked := d.layers // the files named by these layers are known to exist
	for _, l := range layers {
		d.add(l)
		mistakes = append(mistakes, l.mistakes...)
	}
	s := &Scenario{Name: name, Base: d.settled(), Sweep: d.sweep, draft: d}
	mistakes = slices.Concat(mistakes, d.conflicts(&s.Base), d.missingFiles(&s.Base, checked))

	s.Variants = make([]Variant, 0, len(d.variants))
	for _, spec := range d.variants {
		own := d.clone()
		own.assign(spec.own)
		settings := own.settled()
		mistakes = append(mistakes, own.conflicts(&settings)...)
		if d.variantsLayer > checked {
			mistakes = append(mistakes, own.missingFiles(&settings, d.layers)...)
		}
		s.Variants = append(s.Variants, Variant{spec.name, settings})
	}
	if err := s.chooseBaseline(); err != nil {
		mistakes = append(mistakes, err)
	}
	mistakes = append(mistakes, s.checkComparisons()...)
	if len(mistakes) > 0 {
		return nil, input.Join(inReadingOrder(mistakes, layers))
	}
	if len(s.Variants) == 0 {
		s.Variants = []Variant{{BaseVariant, s.Base}}
	}
	if err := s.checkKnownSize(); err != nil {
		return nil, err
	}
	return s, nil
}

// conflicts runs the rules that join several keys.
func (d *draft) conflicts(s *Settings) (mistakes []error) {
	for _, t := range tablesOf[checker](s) {
		t.check(s, func(message string, keys ...string) {
			if !slices.ContainsFunc(keys, func(name string) bool { return d.origin(name).refused }) {
				mistakes = append(mistakes, d.conflict(s, message, keys...))
			}
		})
	}
	return mistakes
}

// missingFiles looks for the files in use that were named after the given layer.
func (d *draft) missingFiles(s *Settings, after int) (mistakes []error) {
	for _, k := range declared().keys {
		o := d.origins[k.id]
		if o.layer <= after || o.refused {
			continue
		}
		path := fileOf(k.in(s).Interface())
		if path == "" {
			continue
		}
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			hint := input.DidYouMean(filepath.Base(path), append(input.Neighbours(path), k.choices...))
			if hint == "" && len(k.choices) > 0 {
				hint = "; want " + k.form.want(k)
			}
			mistakes = append(mistakes, o.at.Errorf("%s = %s: there is no file %s%s", k.name, input.Shorten(o.at.String()), path, hint))
		} else if err != nil {
			mistakes = append(mistakes, o.at.Errorf("%s: %v", k.name, input.FileError(path, err)))
		}
	}
	return mistakes
}

// fileOf returns the file that a key's value names, if any.
func fileOf(value any) string {
	if path, ok := value.(Path); ok && path.IsFile() {
		return string(path)
	}
	profile, _ := value.(Profile)
	return profile.File
}

// chooseBaseline forgives a baseline whose variant went when a later layer replaced the variants.
func (s *Scenario) chooseBaseline() error {
	var names []string
	for _, v := range s.Variants {
		names = append(names, v.Name)
		if s.Baseline == "" && v.Settings.Control.Policy == AlwaysOn {
			s.Baseline = v.Name
		}
	}
	d, wanted := s.draft, s.Base.Output.Baseline
	namedIn := d.origin("output.baseline").layer
	switch {
	case wanted == "" || slices.Contains(names, ""): // a variant without a name is a mistake of its own
	case slices.Contains(names, wanted):
		s.Baseline = wanted
	case namedIn < d.variantsLayer, len(names) == 0 && (namedIn == d.variantsLayer || wanted == BaseVariant):
	case len(names) == 0:
		return s.Errorf("output.baseline", "the scenario has no variants; add some, or remove this key")
	default:
		for i, name := range names {
			names[i] = tomltree.Quote(name)
		}
		return s.Errorf("output.baseline", "no variant has this name; want %s", either(slices.Compact(names)...))
	}
	s.Base.Output.Baseline = s.Baseline
	for i := range s.Variants {
		s.Variants[i].Settings.Output.Baseline = s.Baseline
	}
	return nil
}

func (s *Scenario) checkComparisons() (mistakes []error) {
	var names []string
	for _, v := range s.Variants {
		names = append(names, v.Name)
	}
	for i, v := range s.Variants {
		if wanted := v.Settings.Control.CompareWith; wanted != "" && !slices.Contains(names, wanted) {
			own := s.draft.clone()
			own.assign(s.draft.variants[i].own)
			mistakes = append(mistakes, own.conflict(&v.Settings, "no variant has this name"+input.DidYouMean(wanted, names), "control.compare_with"))
		}
	}
	return mistakes
}

// inReadingOrder sorts mistakes by file, with the command line last, and by line. It drops repeats.
func inReadingOrder(mistakes []error, layers []*layer) []error {
	var files []string
	for _, l := range layers {
		files = append(files, l.file)
	}
	place := func(err error) (file, line int) {
		mistake, ok := errors.AsType[*input.Error](err)
		if !ok || strings.HasPrefix(mistake.File, "--") {
			return len(files), 0
		}
		return slices.Index(files, mistake.File), mistake.Line
	}
	slices.SortStableFunc(mistakes, func(a, b error) int {
		fileA, lineA := place(a)
		fileB, lineB := place(b)
		return cmp.Or(cmp.Compare(fileA, fileB), cmp.Compare(lineA, lineB))
	})
	seen := map[string]bool{}
	return slices.DeleteFunc(mistakes, func(err error) bool {
		repeated := seen[err.Error()]
		seen[err.Error()] = true
		return repeated
	})
}
