package blueberry

import (
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

type nest struct {
	Kind string `attr:"kind"`
}

type bee struct {
	Kind       string  `attr:"kind"`
	Home       lp.ID   `attr:"home,nest"`
	ActiveFrom float64 `attr:"active_from"`
	Range      float64 `attr:"foraging_range"`
	Tetrads    float64 `attr:"tetrads_per_visit"`
	VisitRate  float64 `attr:"visit_rate"`

	Activity string   `attr:"activity"`
	Goal     lp.Point `attr:"goal"`
	FromNest float64  `attr:"distance_from_nest"`
	Load     float64  `attr:"load"`
	Donors   []int    `attr:"donors"`
}

// A bee's activities.
const (
	returning = "returning"
	searching = "searching"
	foraging  = "foraging"
)

// An hour has what a bee's visit depends on, as it was in the bee's own cycle.
type hour struct{ flowerDays, germination float64 }

func (f *field) work(s *native.Step, a *native.Agent[bee], now hour) {
	b := a.Write(s)
	if b.Activity == foraging {
		f.forage(s, a.At(), b, now)
	} else {
		f.fly(s, a.At(), b)
	}
	b.FromNest = distance(a.At(), f.homes[b.Home])
	if b.Load >= 1 || b.FromNest > 1.5*b.Range {
		b.Activity, b.Goal = returning, f.homes[b.Home]
	}
}

func (f *field) fly(s *native.Step, at lp.Point, b *bee) {
	switch remaining := distance(at, b.Goal); {
	case remaining > f.flightStep:
		part := f.flightStep / remaining
		s.MoveTo(lp.Point{X: at.X + mul(b.Goal.X-at.X, part), Y: at.Y + mul(b.Goal.Y-at.Y, part)})
	case b.Activity == returning:
		s.MoveTo(b.Goal)
		b.Load = 0
		f.search(s, b.Goal, b, b.Range)
	default:
		s.MoveTo(b.Goal)
		b.Activity = foraging
	}
}

func (f *field) search(s *native.Step, from lp.Point, b *bee, radius float64) {
	x := from.X + s.Rand.Between(-radius, radius)
	y := from.Y + s.Rand.Between(-radius, radius)
	b.Goal, b.Activity = lp.Point{X: min(f.fieldWidth, max(0, x)), Y: min(f.fieldHeight, max(0, y))}, searching
}

func (f *field) forage(s *native.Step, at lp.Point, b *bee, now hour) {
	var best *native.Agent[stem]
	for _, candidate := range f.stems.Near(s, f.sight) {
		if best == nil || candidate.Read().Nectar > best.Read().Nectar {
			best = candidate
		}
	}
	if best == nil || best.Read().OpenFlowers == 0 {
		f.search(s, at, b, 3)
		return
	}
	s.MoveTo(best.At())
	st := best.Write(s)
	b.Load = b.Load + 0.02 + mul(0.05, st.Nectar)
	st.Nectar *= 0.95
	if s.Rand.Flip(b.VisitRate) {
		f.receive(s, st, b, now)
	}
	const remembered = 8
	if len(b.Donors) < remembered {
		b.Donors = append(b.Donors, 0)
	}
	copy(b.Donors[1:], b.Donors)
	b.Donors[0] = f.genets[st.Genet].Genotype
	f.visits.Add(1)
}
