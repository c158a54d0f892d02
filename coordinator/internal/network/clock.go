package network

import (
	"cmp"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"time"
)

// A Clock keeps virtual time, and what is to happen in it.
type Clock struct {
	Now    time.Duration
	agenda []happening // latest first
	random *rand.Rand
}

type happening struct {
	at time.Duration
	do func() error
}

// NewClock returns one whose links draw their jitter and losses from a seed.
func NewClock(seed uint64) *Clock { return &Clock{random: rand.New(rand.NewPCG(seed, 0))} }

// At plans a happening. It keeps those of one time in the order in which they were planned.
func (c *Clock) At(at time.Duration, do func() error) {
	i, _ := slices.BinarySearchFunc(c.agenda, at, func(h happening, at time.Duration) int { return cmp.Compare(at, h.at) })
	c.agenda = slices.Insert(c.agenda, i, happening{at, do})
}

// Send has a packet arrive over a link, after the last that was sent on it.
func (c *Clock) Send(l Links, sent time.Duration, last *time.Duration, arrive func() error) {
	for c.random.Float64() < l.Loss {
		sent += l.Timeout
	}
	*last = max(*last, sent+l.Delay+time.Duration(c.random.Float64()*float64(l.Jitter)))
	c.At(*last, arrive)
}

// Run lets things happen until it is over.
func (c *Clock) Run(ctx context.Context, over func() bool) (err error) {
	for err == nil && !over() {
		if len(c.agenda) == 0 {
			return errors.New("no LP can go on; this is a fault in gamapar")
		}
		next := c.agenda[len(c.agenda)-1]
		c.agenda, c.Now = c.agenda[:len(c.agenda)-1], next.at
		err = cmp.Or(next.do(), context.Cause(ctx))
	}
	return err
}
