package matsim

import (
	"context"

	"example.org/vransim.git/scenarios/internal/geo"
)

// Facilities holds where facilities are.
type Facilities struct {
	IDs    IDs
	Places []Facility // by number in IDs
}

// Facility has a point or, failing that, perhaps a link.
type Facility struct {
	Point    geo.Point
	HasPoint bool
	Link     string
}

// ReadFacilities reads facilities, v1 or v2.
func ReadFacilities(ctx context.Context, file File) (*Facilities, error) {
	f := new(Facilities)
	return f, file.scan(ctx, []string{"facilities"}, func(s *scanner) {
		for s.child(1) {
			if !s.is("facility") {
				continue
			}
			s.define(&f.IDs)
			var place Facility
			if place.Point, place.HasPoint = s.point(); !place.HasPoint {
				place.Link = string(s.optionalID("linkId"))
			}
			f.Places = append(f.Places, place)
		}
	})
}
