package config

import (
	"slices"
	"strings"

	"example.org/vransim.git/scenarios/internal/tomltree"
)

// Parse reads what [Scenario.TOML] wrote, and gives the scenario a name.
func Parse(name, text string) (*Scenario, error) {
	document, err := tomltree.Parse(name, text)
	if err != nil {
		return nil, err
	}
	l := &layer{file: name}
	l.read(document)
	return newDraft().resolve(name, []*layer{l})
}

// SetIn returns the file or flag that gave a key its base value, or "" for a default, a built-in or an unknown key.
func (s *Scenario) SetIn(key string) string {
	k := declared().byName[key]
	if k == nil {
		return ""
	}
	if at := s.draft.origins[k.id].at; at != nil && !strings.HasPrefix(at.File, "built-in ") {
		return at.File
	}
	return ""
}

// VariantsSetting names the variants that have their own value of a key.
func (s *Scenario) VariantsSetting(key string) (names []string) {
	for _, spec := range s.draft.variants {
		if slices.ContainsFunc(spec.own, func(a assignment) bool { return a.key.name == key }) {
			names = append(names, spec.name)
		}
	}
	return names
}

// Values returns every key of the base as TOML, and under "variant" the variants.
func (s *Scenario) Values() map[string]string {
	var variants strings.Builder
	s.writeVariants(&variants)
	values := map[string]string{"variant": variants.String()}
	for _, k := range declared().keys {
		values[k.name] = k.text(&s.Base)
	}
	return values
}

// Paths lists the files and folders that the variants name, each once.
func (s *Scenario) Paths() (paths []string) {
	for _, k := range declared().keys {
		switch k.in(&s.Base).Addr().Interface().(type) {
		case *Path, *Profile:
			for i := range s.Variants {
				if path := fileOf(k.in(&s.Variants[i].Settings).Interface()); path != "" && !slices.Contains(paths, path) {
					paths = append(paths, path)
				}
			}
		}
	}
	return paths
}
