package config

import (
	"maps"
	"reflect"
	"slices"

	"example.org/vransim.git/scenarios/internal/tomltree"
)

// draft is the layers so far, applied in order, before any key displaces another.
type draft struct {
	settings Settings
	origins  []origin // by key
	layers   int

	variants      []variantSpec
	variantsLayer int
	sweep         *tomltree.Table
}

// origin is where a key got its value.
type origin struct {
	at      *tomltree.Node // nil for a default
	layer   int            // from 1; 0 for a default
	refused bool           // the value there was a mistake, so no rule should judge the one in its place
}

func newDraft() *draft {
	return &draft{settings: Defaults(), origins: make([]origin, len(declared().keys))}
}

func (d *draft) clone() *draft {
	twin := *d
	twin.origins = slices.Clone(d.origins)
	return &twin
}

func (d *draft) origin(name string) origin { return d.origins[declared().byName[name].id] }

func (d *draft) add(l *layer) {
	d.assign(l.assignments)
	if l.variantsAt != nil {
		d.variants, d.variantsLayer = l.variants, d.layers
	}
	for _, table := range l.sweep {
		merged := &tomltree.Table{}
		for _, from := range []*tomltree.Table{d.sweep, table} {
			for i := 0; from != nil && i < len(from.Keys); i++ {
				merged.Set(from.Keys[i], from.Get(from.Keys[i]))
			}
		}
		d.sweep = merged
	}
}

// assign applies one layer's keys.
func (d *draft) assign(assignments []assignment) {
	d.layers++
	for _, a := range assignments {
		d.origins[a.key.id] = origin{at: a.at, layer: d.layers, refused: a.value == nil}
		field, value := a.key.in(&d.settings), a.value
		if entries, ok := value.(map[string]float64); ok && field.Len() > 0 {
			merged := maps.Clone(field.Interface().(map[string]float64))
			maps.Copy(merged, entries)
			value = merged
		}
		if value != nil {
			field.Set(reflect.ValueOf(value))
		}
	}
}

// settled returns the settings after later keys have displaced earlier ones.
func (d *draft) settled() Settings {
	s := d.settings
	for _, t := range tablesOf[settler](&s) {
		t.settle(func(name string) int { return d.origin(name).layer })
	}
	return s
}
