package native

import (
	"fmt"

	"github.com/gamapar/gamapar/lp"
)

// Send posts a message from the acting agent to an agent of this species, which reads
// it delay cycles from now if it is alive. The delay must be at least the Lookahead of
// the sender's species, and nobody may change the body afterwards.
func (sp *Species[T]) Send(s *Step, to lp.ID, delay int, body lp.Value) {
	switch {
	case s.turn < 0 || s.species.Lookahead == 0 || !sp.info.Receives:
		panic(fmt.Errorf("a message needs a step of a species with a Lookahead, and %s to have Receives set", sp.info.Name))
	case delay < s.species.Lookahead:
		panic(&lp.LookaheadError{Species: s.species.Name, Agent: s.actor.id, Cycle: s.cycle, Declared: s.species.Lookahead, Delay: delay})
	}
	e := s.engine
	m := lp.Message{
		To: lp.Address{Species: sp.number, ID: to}, From: lp.Address{Species: s.number, ID: s.actor.id},
		Stamp: s.cycle + min(delay, lp.Never), Turn: s.turn, Number: s.sent, Body: body,
	}
	s.sent++
	// Even a message that goes out is kept, since its recipient may be on its way here.
	e.keep(m)
	// One that another LP may take away must find its messages there before this LP hears of that.
	if recipient := sp.byID[to]; recipient == nil || !e.owns(recipient.tile) || e.model.Displaces && !sp.info.Private {
		e.report.Mail = append(e.report.Mail, m)
	} else if e.model.Placement != nil {
		sp.talked(recipient.id, s.species.MessageBytes)
		e.model.species[s.number].talked(s.actor.id, s.species.MessageBytes)
	}
}

// Inbox returns the acting agent's messages for this cycle: by the turn in which they
// were sent, then by sender, then as sent. The next Inbox overwrites the slice.
func (s *Step) Inbox() []lp.Message {
	e := s.engine
	e.inbox = e.box.Read(e.inbox[:0], lp.Address{Species: s.number, ID: s.actor.id}, s.cycle)
	return e.inbox
}

func (e *engine) keep(m lp.Message) {
	e.box.Add(m)
	if e.trying {
		e.posted = append(e.posted, m.Stamp)
	}
}

func (sp *Species[T]) talked(id lp.ID, bytes int) {
	if a := sp.byID[id]; a != nil && sp.info.Placeless && bytes > 0 && !sp.engine.trying {
		if a.traffic == 0 {
			sp.talkers = append(sp.talkers, a)
		}
		a.traffic += bytes
	}
}

func (sp *Species[T]) reportTraffic() {
	for _, a := range sp.talkers {
		sp.engine.report.Traffic = append(sp.engine.report.Traffic, lp.Traffic{Agent: a.address(), Bytes: a.traffic})
		a.traffic = 0
	}
	sp.talkers = sp.talkers[:0]
}

func (sp *Species[T]) residents(addresses []lp.Address) []lp.Address {
	if sp.info.Receives || sp.info.Placeless {
		for _, tile := range sp.engine.own {
			for _, a := range sp.tiles[tile] {
				addresses = append(addresses, a.address())
			}
		}
	}
	return addresses
}
