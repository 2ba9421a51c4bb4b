package config

import (
	"reflect"
	"slices"
	"strings"
)

// IdleKeys lists the keys that differ from their defaults, but have no effect at the run's fidelity.
func (s *Settings) IdleKeys() (names []string) {
	if s.Run.BySlot() {
		return nil
	}
	for _, k := range declared().keys {
		table := reflect.TypeFor[Settings]().Field(k.field[0])
		flags := strings.Fields(table.Tag.Get("flags") + " " + table.Type.Field(k.field[1]).Tag.Get("flags"))
		if slices.Contains(flags, "slot") && k.text(s) != k.text(&declared().defaults) {
			names = append(names, k.name)
		}
	}
	return names
}
