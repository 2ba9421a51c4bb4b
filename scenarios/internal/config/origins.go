package config

import (
	"slices"
	"strings"
)

// SetIn returns the file or flag that gave a key its base value, or "" for a default, a built-in or an unknown key.
func (s *Scenario) SetIn(key string) string {
	k := declared().byName[key]
	if k == nil {
		return ""
	}
	if at := s.draft.origins[k.id].at; at != nil && !strings.HasPrefix(at.File, builtinPrefix) {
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
