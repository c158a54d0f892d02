package wire

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// geometry leaves GAMA as its depth and a list of parts, each [dimension, outline,
// holes]. It enters as GeoJSON, since GAML's own operators cannot build a shape with
// holes or parts without moving its points.
var geometry = func() Codec {
	ring := listOf(point)
	piece := object("part", "[%s, %s, %s]",
		part{"($.area > 0 ? 2 : (length($.points) > 1 ? 1 : 0))", integer},
		part{"$.points", ring},
		part{"($.holes collect (gp_hole: gp_hole.points))", listOf(ring)})
	c := object("geometry", "", part{"$.geometries", listOf(piece)}, part{"float($.depth)", Float})
	c.Read = "($ is list ? geometry_collection(list<geometry>($)) : geometry($))"
	c.Encode = func(v lp.Value) any { return newShape(v.Items[0].Items, v.Items[1].Float) }
	return c
}()

// A shape is GeoJSON, with what GAMA adds to it.
type shape struct {
	GAML        string  `json:"gaml_type"`
	Inner       string  `json:"inner_type"`
	Type        string  `json:"type"`
	Coordinates any     `json:"coordinates"`
	Depth       float64 `json:"depth,omitempty"`
}

// newShape returns a list of shapes for parts of different kinds, which GAMA cannot read as one.
func newShape(parts []lp.Value, depth float64) any {
	shapes := each(parts, simpleShape)
	s := shapes[0]
	switch {
	case len(shapes) == 1:
	case slices.ContainsFunc(shapes, func(other shape) bool { return other.Type != s.Type }):
		return shapes
	default:
		var all []any
		for _, part := range shapes {
			if points, ok := part.Coordinates.([]any); ok && s.Type == "Point" {
				part.Coordinates = points[0]
			}
			all = append(all, part.Coordinates)
		}
		s.Type, s.Inner, s.Coordinates = "Multi"+s.Type, "MULTI"+s.Inner, all
	}
	s.Depth = depth
	return s
}

func simpleShape(part lp.Value) shape {
	ring := func(v lp.Value) any { return each(v.Items, point.Encode) }
	dimension := part.Items[0].Int
	s := shape{
		GAML: "geometry", Coordinates: ring(part.Items[1]),
		Type: [...]string{"Point", "LineString", "Polygon"}[dimension], Inner: [...]string{"POINT", "LINESTRING", "POLYGON"}[dimension],
	}
	if dimension == 2 {
		s.Coordinates = append([]any{s.Coordinates}, each(part.Items[2].Items, ring)...)
	}
	return s
}
