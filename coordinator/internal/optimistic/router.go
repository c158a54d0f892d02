package optimistic

import (
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A router turns what a step did into events.
type router struct {
	species   []lp.Species
	holding   *lp.Holding
	self, lps int
	serial    int
}

func (r *router) events(sent instant, report lp.Report) (events []event) {
	find := func(to int, at instant) *event {
		i := slices.IndexFunc(events, func(e event) bool { return e.to == to && e.at == at })
		if i < 0 {
			r.serial++
			i, events = len(events), append(events, event{id: eventID{r.self, r.serial}, to: to, sent: sent, at: at})
		}
		return &events[i]
	}
	for _, change := range report.Changes {
		for to := range r.holding.Others(r.self, r.species[change.Species], change.From, change.At) {
			e := find(to, sent+1)
			e.changes = append(e.changes, change)
		}
	}
	// Where an agent is cannot be known for sure, so mail goes to every other LP.
	for to := range r.lps {
		for i := 0; i < len(report.Mail) && to != r.self; i++ {
			e := find(to, max(sent, startOf(report.Mail[i].Stamp))+1)
			e.mail = append(e.mail, report.Mail[i])
		}
	}
	return events
}

// repeats reports whether two events say the same.
func (e event) repeats(old event) bool {
	return e.to == old.to && e.sent == old.sent && e.at == old.at &&
		slices.EqualFunc(e.changes, old.changes, sameChange) && slices.EqualFunc(e.mail, old.mail, sameMessage)
}

func sameChange(a, b lp.Change) bool {
	return a.Species == b.Species && a.ID == b.ID && a.At == b.At && a.Next == b.Next && a.Fate == b.Fate && a.From == b.From &&
		slices.Equal(a.Fields, b.Fields) && slices.EqualFunc(a.Attrs, b.Attrs, lp.Value.Equal)
}

func sameMessage(a, b lp.Message) bool {
	return a.To == b.To && a.From == b.From && a.Stamp == b.Stamp && a.Turn == b.Turn && a.Number == b.Number && a.Body.Equal(b.Body)
}
