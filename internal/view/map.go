package view

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// MostDots is about the most agents of a species that a map shows.
const MostDots = 20_000

// A Layer has the agents of one species, or a sample of them.
type Layer struct {
	Species string `json:"species"`
	Count   int    `json:"count"`
	// Side is that of a square in the world's units, or 0 for a dot.
	Side    float64   `json:"side"`
	Classes []Class   `json:"classes"`
	X       []float32 `json:"x"`
	Y       []float32 `json:"y"`
	Class   []int     `json:"class"`
}

// A Class is one way in which an agent can look. One with no label stays out of the legend.
type Class struct {
	Label  string `json:"label"`
	Colour string `json:"colour"`
}

// A Look colours the agents of one species by some of their attributes.
type Look struct {
	Attributes []string
	Hidden     bool

	layer    Layer // with the classes so far, which keep their colours from map to map
	classify func(cells []string) Class
}

// palette is that of Okabe and Ito, which the colour-blind can tell apart, and some more.
var palette = []string{"#0072b2", "#e69f00", "#d55e00", "#009e73", "#cc79a7", "#56b4e9", "#222222", "#b8a800", "#7b4fb3", "#8a5a2b"}

var rgbForm = regexp.MustCompile(`^rgb\((\d+),(\d+),(\d+)`)

// Looks returns one for each species. An agent has its own `color`, or else one for its `state` or
// its `kind`, or else that of its species. The built-in model blueberry has looks of its own,
// for which it needs the parameter quadrat.
func Looks(model string, species []lp.Species, quadrat float64) (looks []*Look) {
	colours := 0
	for _, s := range species {
		l := &Look{layer: Layer{Species: s.Name}}
		labels := map[string]string{}
		byLabel := func(label string) Class {
			if labels[label] == "" && len(labels) >= len(palette) {
				return Class{"other", "#999999"}
			} else if labels[label] == "" {
				labels[label], colours = palette[colours%len(palette)], colours+1
			}
			return Class{label, labels[label]}
		}
		l.classify = func([]string) Class { return byLabel(s.Name) }
		for _, name := range []string{"kind", "state", "color"} {
			if slices.Contains(s.Attributes, name) {
				l.Attributes, l.classify = []string{name}, func(cells []string) Class {
					if rgb := rgbForm.FindStringSubmatch(cells[0]); rgb != nil {
						return Class{"", fmt.Sprintf("rgb(%s,%s,%s)", rgb[1], rgb[2], rgb[3])}
					}
					return byLabel(cmp.Or(cells[0], s.Name))
				}
			}
		}
		if looks = append(looks, l); model == "blueberry" {
			l.asBlueberry(quadrat)
		}
	}
	return looks
}

// LooksOf is Looks for a model that is running.
func LooksOf(name string, m lp.Model) []*Look {
	quadrat := 0.0
	if i := slices.IndexFunc(m.Parameters, func(p lp.Named) bool { return p.Name == "quadrat" }); i >= 0 {
		quadrat = m.Parameters[i].Value.Number()
	}
	return Looks(name, m.Species, quadrat)
}

var beeColours = map[string]string{"honeybee": "#ffffff", "bumblebee": "#000000", "andrena": "#7b2fd0", "osmia": "#00b7ff"}

func (l *Look) asBlueberry(quadrat float64) {
	switch l.layer.Species {
	case "stem":
		l.layer.Side, l.Attributes = quadrat, []string{"open_flowers", "faded"}
		l.layer.Classes = []Class{{"in bud", "#4c9a52"}, {"in bloom", "#f2cf3c"}, {"in fruit", "#c8453a"}}
		l.classify = func(cells []string) Class {
			if cells[0] != "0" {
				return l.layer.Classes[1]
			} else if cells[1] != "0" {
				return l.layer.Classes[2]
			}
			return l.layer.Classes[0]
		}
	case "bee":
		l.Attributes, l.classify = []string{"kind"}, func(cells []string) Class { return Class{cells[0], beeColours[cells[0]]} }
	default:
		l.Hidden, l.Attributes = true, nil
	}
}

// Draw joins samples whose columns are the look's Attributes.
func (l *Look) Draw(samples ...lp.SpeciesSample) Layer {
	layer, cells, numbers := l.layer, make([]string, len(l.Attributes)), map[Class]int{}
	layer.Classes = slices.Clip(layer.Classes)
	for i, class := range layer.Classes {
		numbers[class] = i
	}
	for _, s := range samples {
		layer.Count += s.Count
		for i, at := range s.At {
			for column := range cells {
				cells[column] = s.Columns[column][i]
			}
			class := l.classify(cells)
			if _, known := numbers[class]; !known {
				numbers[class], layer.Classes = len(layer.Classes), append(layer.Classes, class)
			}
			if x, y := float32(at.X), float32(at.Y); Finite(float64(x + y)) {
				layer.X, layer.Y, layer.Class = append(layer.X, x), append(layer.Y, y), append(layer.Class, numbers[class])
			}
		}
	}
	return layer
}

// Tiles is a partition. A model whose agents are placeless has none on its map.
type Tiles struct {
	Width  float64 `json:"width"`
	Height float64 `json:"height"`
	Cols   int     `json:"cols"`
	Rows   int     `json:"rows"`
	Owner  []int   `json:"owner"`
}

// TilesOf returns nil for a model whose agents are placeless.
func TilesOf(m lp.Model, p lp.Partition) *Tiles {
	if !slices.ContainsFunc(m.Species, func(s lp.Species) bool { return !s.Placeless }) {
		return nil
	}
	return &Tiles{p.World.Width, p.World.Height, p.Cols, p.Rows, slices.Clone(p.Owner)}
}
