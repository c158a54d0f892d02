package native

import (
	"context"
	"errors"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

func (e *engine) Save(context.Context) (s lp.Snapshot, err error) {
	for _, species := range e.model.species {
		s.Agents = species.records(s.Agents)
	}
	for _, total := range e.model.totals {
		s.Totals = append(s.Totals, lp.Merge(total.pending))
	}
	s.Mail = e.box.All()
	return s, nil
}

func (e *engine) Restore(_ context.Context, r lp.Restoration) error {
	if r.Totals != nil && len(r.Totals) != len(e.model.totals) {
		return errors.New("the snapshot has other totals than the model")
	}
	for i, total := range r.Totals {
		e.model.totals[i].pending = lp.Merge(total)
	}
	for _, species := range e.model.species {
		species.empty()
	}
	e.clock.Resume(r.Done)
	return nil
}

func (sp *Species[T]) empty() {
	for _, agents := range sp.tiles {
		for _, a := range slices.Backward(agents) {
			sp.remove(a)
		}
	}
}
