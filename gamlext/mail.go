package gamlext

import (
	"github.com/gamapar/gamapar/gamlext/internal/wire"
	"github.com/gamapar/gamapar/lp"
)

// An inbox is one agent's for one cycle.
type inbox struct {
	to    lp.Address
	stamp int
}

// deliver takes in a grant's mail, and returns each inbox that has changed, whole and in
// order. Those that change in a handover wait for the next grant.
func (p *Protocol) deliver(g lp.Grant) [][3]any {
	p.box.Expire(g.Expired)
	for _, m := range g.Mail {
		p.box.Add(m)
		p.undelivered = append(p.undelivered, inbox{m.To, m.Stamp})
	}
	rows := [][3]any{}
	if g.Handover != nil {
		return rows
	}
	delivered := map[inbox]bool{}
	for _, in := range p.undelivered {
		if delivered[in] {
			continue
		}
		var contents []any
		for _, m := range p.box.Read(nil, in.to, in.stamp) {
			if m.Body.Kind == lp.KindInt {
				contents = append(contents, m.Body.Int)
			} else {
				contents = append(contents, p.program.Letter.Encode(m.Body))
			}
		}
		if delivered[in] = true; contents != nil {
			rows = append(rows, [3]any{in.stamp, []any{wire.Number(float64(in.to.ID)), in.to.Species}, contents})
		}
	}
	p.undelivered = nil
	return rows
}

// readMail reads rows of [recipient, sender, turn, cycle, delay, contents].
func (p *Protocol) readMail(rows []lp.Value) (mail []lp.Message) {
	for i, row := range rows {
		items := row.Items
		m := lp.Message{Turn: int(items[2].Int), Stamp: int(items[3].Int + items[4].Int), Body: items[5]}
		if m.Body.Kind != lp.KindInt {
			m.Body = p.program.Letter.Decode(m.Body)
		}
		m.To.Species, m.To.ID = tag(items[0])
		if m.From.Species, m.From.ID = tag(items[1]); i > 0 && mail[i-1].From == m.From && mail[i-1].Turn == m.Turn {
			m.Number = mail[i-1].Number + 1
		}
		mail = append(mail, m)
	}
	return mail
}
