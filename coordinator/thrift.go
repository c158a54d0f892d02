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

// worth reports whether the steps of so many tiles take as long as so many grants do besides.
func (p *price) worth(tiles int, grants float64) bool {
	return float64(tiles)*p.stepping >= grants*p.grant*p.tiles
}

// thrifty saves an LP's grants if they are dear, and with ok false leaves the choice to pick. Each of several
// neighbours frees a few tiles at a time, and a grant for each of those would cost more than the steps.
// So they gather while the LP works. One with a small block then gets all that is safe, with the interior.
func (c *core) thrifty(to, limit int) (steps []lp.Step, ok bool) {
	l, s := &c.links[to], c.schedule
	if len(c.links) <= 2 || l.price.grant < float64(dearGrant) {
		return nil, false
	} else if l.price.worth(l.tiles, smallBlock) {
		safe := 0
		for _, q := range s.safe[to] {
			for _, b := range q {
				safe += len(b.tiles)
			}
		}
		return nil, len(l.flight) > 0 && !l.price.worth(safe, 2)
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
