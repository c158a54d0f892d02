// Package view has what the live page and the reports share: the map and the charts as data, and
// the script and the styles that draw them.
package view

import (
	"embed"
	"html/template"
	"io"
	"math"
)

//go:embed assets
var assets embed.FS

var page = template.Must(template.ParseFS(assets, "assets/*.html"))

// Write writes one of the pages live, run or batch, as a file that needs no other. The script gets data as
// JSON, and puts its texts on the page only as text.
func Write(w io.Writer, name, title string, data any) error {
	var files [3][]byte
	for i, file := range []string{"style.css", "draw.js", name + ".js"} {
		var err error
		if files[i], err = assets.ReadFile("assets/" + file); err != nil {
			return err
		}
	}
	return page.ExecuteTemplate(w, name+".html", struct {
		Title  string
		Style  template.CSS
		Script template.JS
		Data   any
	}{title, template.CSS(files[0]), template.JS(string(files[1]) + string(files[2])), data})
}

// A Chart is one output over the cycles.
type Chart struct {
	Name   string    `json:"name"`
	Cycles []int     `json:"cycles"`
	Values []float64 `json:"values"`
}

const maxPoints = 400

// NewChart takes the last finite number of each stretch of cycles.
func NewChart(name string, cycles int, at func(cycle int) (value float64, isNumber bool)) Chart {
	c, stretch := Chart{Name: name}, 1+cycles/maxPoints
	for first := 0; first < cycles; first += stretch {
		for cycle := min(first+stretch, cycles) - 1; cycle >= first; cycle-- {
			if value, ok := at(cycle); ok && Finite(value) {
				c.Cycles, c.Values = append(c.Cycles, cycle), append(c.Values, value)
				break
			}
		}
	}
	return c
}

// Finite reports whether JSON can hold a number.
func Finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
