package coordinator

import (
	"time"

	"github.com/gamapar/gamapar/lp"
)

const (
	// dearGrant is the cost beyond its steps at which an LP's grants are worth saving, as a GAMA's are.
	dearGrant = 100 * time.Microsecond
	// A block is small if the steps of its whole turn take less than so many grants do besides their steps.
	smallBlock = 4
)

// A price has running means of what an LP's grants take, besides their steps and in them, and of their tiles.
type price struct{ grant, stepping, tiles float64 }

func (p *price) add(r lp.Report, tiles int) {
	const weight = 1.0 / 16
	p.grant += weight * (float64(r.Busy-r.Stepping) - p.grant)
	p.stepping += weight * (float64(r.Stepping) - p.stepping)
	p.tiles += weight * (float64(tiles) - p.tiles)
}

// thrifty chooses the steps of an LP with a small block and dear grants, and with ok false declines any other.
// Each of its neighbours frees a few tiles at a time, and a grant for each of those would cost more than
// the steps. So they gather while it works, and then it gets all that is safe, with the interior.
func (c *core) thrifty(to, limit int) (steps []lp.Step, ok bool) {
	l, s := &c.links[to], c.schedule
	if p := l.price; len(c.links) <= 2 || p.grant < float64(dearGrant) || float64(l.tiles)*p.stepping >= smallBlock*p.grant*p.tiles {
		return nil, false
	}
	for len(l.flight) == 0 && limit > 0 {
		more := s.take(to, band, limit)
		if more == nil {
			more = s.take(to, interior, min(limit, l.tiles))
		}
		if more == nil {
			break
		}
		for _, step := range more {
			steps, limit = append(steps, step), limit-len(step.Tiles)
		}
	}
	return steps, true
}
