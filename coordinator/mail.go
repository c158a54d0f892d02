package coordinator

import (
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/post"
)

// The mailroom knows where the agents that get messages are, and keeps a copy of
// each message until its cycle is over, for a recipient that changes LP meanwhile.
type mailroom struct {
	// owners lacks the agents that were born inside an LP and have never left it.
	owners map[lp.Address]int
	copies post.Box
}

// follow notes where a change has left an agent, and sends its mail after it.
func (c *core) follow(change lp.Change) {
	if species := c.species[change.Species]; !species.Receives && !species.Placeless {
		return
	}
	agent, owner := lp.Address{Species: change.Species, ID: change.ID}, c.schedule.partition.OwnerAt(change.At)
	if change.Fate == lp.Deleted {
		delete(c.owners, agent)
	} else if before, known := c.owners[agent]; !known || before != owner {
		c.owners[agent], c.links[owner].mail = owner, c.copies.Forward(c.links[owner].mail, agent)
	}
}

// post sends a message to its recipient's LP, or to all if that is not known.
func (c *core) post(from int, m lp.Message) {
	c.copies.Add(m)
	owner, known := c.owners[m.To]
	for to := range c.links {
		if !known || to == owner {
			c.links[to].mail = append(c.links[to].mail, m)
		}
	}
	if m.Forwarded || !known {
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

func padded(counts []int, length int) []int {
	return append(counts, make([]int, max(0, length-len(counts)))...)
}
