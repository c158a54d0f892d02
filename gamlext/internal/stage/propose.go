package stage

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/model"
	"github.com/gamapar/gamapar/gamlext/internal/syntax"
)

// Propose returns the options that the source of a model suggests: an experiment,
// the globals that agents add to, and for each species that acts, the constant
// speeds and radii in its code. Those are lower bounds.
func Propose(m *model.Model) (Options, error) {
	var o Options
	for _, experiment := range slices.Backward(m.Experiments) {
		kind := experiment.FacetValue("type")
		if kind != nil && kind.Op != "gui" || experiment.Facet("virtual") != nil {
			continue
		}
		if s, err := newSetting(m, Options{Experiment: experiment.Name}); err == nil && len(s.experimentActions()) == 0 {
			o.Experiment = experiment.Name
		}
	}
	s, err := newSetting(m, o)
	if err != nil {
		return o, err
	}
	s.options.Totals = analyse(s).addedTo
	w := analyse(s)
	for _, species := range m.Species {
		declared := Declared{Name: species.Name}
		acts := false
		for _, p := range w.phases {
			if p.species == species {
				declared.Speed, declared.AOI, acts = max(declared.Speed, p.speed), max(declared.AOI, p.radius), true
			}
		}
		if acts {
			o.Species = append(o.Species, declared)
		}
	}
	o.Totals = s.options.Totals
	return o, nil
}

// noteTotal remembers a global that an agent's statement only adds to.
func (w *walker) noteTotal(s *syntax.Stmt, global *model.Attr) {
	combines := map[string][]string{"int": {"sum", "min", "max"}, "float": {"sum", "min", "max"}, "bool": {"and", "or"}}
	for _, combine := range combines[global.Type.Name] {
		total := Total{global.Name, combine}
		if term, _ := termOf(s, total); term != nil && !slices.ContainsFunc(w.addedTo, func(t Total) bool { return t.Name == total.Name }) {
			w.addedTo = append(w.addedTo, total)
		}
	}
}

// noteSpeed remembers a constant speed of the acting agent, as a distance per cycle.
func (w *walker) noteSpeed(f frame, speed *syntax.Expr) {
	step := 1.0
	if declared := w.initialOf(w.World.Attr("step")); declared != nil {
		step, _ = w.constant(w.worldFrame(inInit), declared)
	}
	if x, known := w.constant(f, speed); known && f.mode == inAgent && f.self.role == actor {
		f.phase.speed = max(f.phase.speed, x*step)
	}
}
