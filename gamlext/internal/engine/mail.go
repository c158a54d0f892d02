package engine

import (
	"slices"

	"github.com/gamapar/gamapar/gamlext/internal/plan"
	"github.com/gamapar/gamapar/gamlext/internal/value"
	"github.com/gamapar/gamapar/lp"
)

// A letter is a message on its way out of a step. Another thread may be moving its recipient.
type letter struct {
	lp.Message
	recipient *value.Agent
}

// Post sends a message from the actor.
func (w *Worker) Post(to *value.Agent, body lp.Value, delay int) {
	cycle, info := int(w.Clock.Cycle), &w.turn.herd.Info
	if delay < info.Lookahead {
		panic(&lp.LookaheadError{Species: info.Name, Agent: w.Actor.ID, Cycle: cycle, Declared: info.Lookahead, Delay: delay})
	}
	if to == nil || to.Kind.Number < 0 {
		return
	}
	m := lp.Message{To: address(to), From: address(w.Actor), Stamp: cycle + delay, Turn: int(w.turn.number), Number: w.sent, Body: body}
	w.outbox, w.sent = append(w.outbox, letter{m, to}), w.sent+1
}

// Inbox returns the actor's messages for this cycle. The next call overwrites them.
func (w *Worker) Inbox() []lp.Message {
	e := w.engine
	e.shared.Lock()
	defer e.shared.Unlock()
	w.inbox = e.box.Read(w.inbox[:0], address(w.Actor), int(w.Clock.Cycle))
	return w.inbox
}

// post takes in a worker's messages. Even one that goes out is kept, since its recipient may be on its way here.
// A recipient that another LP may take away must find its messages there before this LP hears of that.
func (e *Engine) post(w *Worker) {
	pushed := len(w.outbox) > 0 && !e.alone && slices.ContainsFunc(e.plan.Turns, (*plan.Turn).Displaces)
	for _, l := range w.outbox {
		if to := l.recipient; !to.Dead && e.herds[to.Kind.Number].Info.Receives {
			if e.box.Add(l.Message); !e.alone && (pushed || to.Standing == value.Unfiled || !e.owns(to.Filed)) {
				e.report.Mail = append(e.report.Mail, l.Message)
			}
		}
	}
	w.outbox = slices.Delete(w.outbox, 0, len(w.outbox))
}
