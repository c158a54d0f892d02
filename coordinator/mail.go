package coordinator

import (
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// The mailroom knows where the agents that get messages are, and keeps a copy of
// each message until its cycle is over, for a recipient that changes LP meanwhile.
type mailroom struct {
	// owners lacks the agents that were born inside an LP and have never left it. Of one that is
	// beyond a wire, only the wire is sure to be right.
	owners map[lp.Address]int
	copies post.Box
}

func followed(s lp.Species) bool { return s.Receives || s.Placeless }

// follow notes where a change has left an agent, and sends its mail after it.
func (c *core) follow(change lp.Change) {
	if !followed(c.species[change.Species]) {
		return
	}
	agent, owner := lp.Address{Species: change.Species, ID: change.ID}, c.schedule.partition.OwnerAt(change.At)
	if change.Fate == lp.Deleted {
		delete(c.owners, agent)
		return
	}
	before, known := c.owners[agent]
	if known && before == owner {
		return
	}
	c.owners[agent] = owner
	if l := &c.links[owner]; l.via == nil {
		l.mail = c.copies.Forward(l.mail, agent)
	} else if !known || c.links[before].via != l.via {
		for _, m := range c.copies.Forward(nil, agent) {
			l.via.out.Mail = append(l.via.out.Mail, letter{before, m})
		}
	}
}

// post sends a message to its recipient's LP, or to all if that is not known. It never goes back along the wire that it came by.
func (c *core) post(from int, via *wire, m lp.Message) {
	c.copies.Add(m)
	owner, known := c.owners[m.To]
	for _, to := range c.own {
		if !known || to == owner {
			c.links[to].mail = append(c.links[to].mail, m)
		}
	}
	sent := false
	for _, w := range c.wires {
		if w != via && (!known || w == c.links[owner].via || c.above != nil && (c.above.placing || c.pushed(m.To.Species))) {
			w.out.Mail, sent = append(w.out.Mail, letter{from, m}), true
		}
	}
	// The highest core that sees a message counts it.
	if m.Forwarded || !known || c.above != nil && (sent || via != nil) {
		return
	}
	bytes := c.species[m.From.Species].MessageBytes
	if owner != from {
		c.stats.Messages++
		cycle := c.schedule.turn(m.Turn).Cycle
		c.stats.CrossBytes = padded(c.stats.CrossBytes, cycle+1)
		c.stats.CrossBytes[cycle] += bytes
	}
	if c.placer != nil {
		c.placer.count(m.From, owner, bytes)
		c.placer.count(m.To, from, bytes)
	}
}

// pushed reports whether agents of another species can move those of this one. Another PC may then take one
// and step it before its own PC hears of that, so the main core must have a copy of its mail.
func (c *core) pushed(species int) bool {
	for other := range c.species {
		if other != species && c.species[other].Reach() > 0 {
			return !c.species[species].Private
		}
	}
	return false
}

func padded(counts []int, length int) []int {
	return append(counts, make([]int, max(0, length-len(counts)))...)
}
