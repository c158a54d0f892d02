package blueberry

import (
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

type clone struct {
	Genotype          int     `attr:"genotype"`
	BloomStart        float64 `attr:"bloom_start"`
	SelfCompatibility float64 `attr:"self_compatibility"`
}

type stem struct {
	Nectar      float64   `attr:"nectar"`
	OpenFlowers int       `attr:"open_flowers"`
	Genet       lp.ID     `attr:"genet,clone"`
	OpenedOn    []float64 `attr:"opened_on"`
	Tetrads     []float64 `attr:"tetrads"`
	Sires       []int     `attr:"sires"`
	Faded       int       `attr:"faded"`
	Berries     int       `attr:"berries"`
	SeedsSet    float64   `attr:"seeds_set"`
}

func distance(a, b lp.Point) float64 { return lp.World{}.Distance(a, b) }

func (f *field) spread(s *native.Step, a *native.Agent[stem]) {
	site := a.At()
	site.X += mul(float64(s.Rand.Intn(3)-1), f.quadrat)
	site.Y += mul(float64(s.Rand.Intn(3)-1), f.quadrat)
	if site.X <= 0 || site.Y <= 0 || site.X >= f.fieldWidth || site.Y >= f.fieldHeight {
		return
	}
	// GAML shuffles the occupants, but no later draw of this step could show it.
	for _, occupant := range append(f.stems.Around(s, 1.5*f.quadrat), a) {
		if distance(occupant.At(), site) <= f.quadrat/2 {
			return
		}
	}
	f.stems.Create(s, site, stem{Genet: a.Read().Genet})
}

func (f *field) develop(s *native.Step, st *stem, degreeDays, flowerDays float64) {
	flowers := float64(f.flowersPerStem)
	for due := min(f.flowersPerStem, int(flowers*(degreeDays-f.genets[st.Genet].BloomStart)/200)); len(st.OpenedOn) < due; {
		if n := f.flowersPerStem; cap(st.OpenedOn) < n {
			// Lists that grow by doubling would waste gigabytes on a hectare.
			st.OpenedOn, st.Tetrads, st.Sires = withRoom(st.OpenedOn, n), withRoom(st.Tetrads, n), withRoom(st.Sires, n)
		}
		st.OpenedOn, st.Tetrads, st.Sires = append(st.OpenedOn, flowerDays), append(st.Tetrads, 0), append(st.Sires, -1)
	}
	for ; st.Faded < len(st.OpenedOn) && flowerDays-st.OpenedOn[st.Faded] >= f.flowerLife; st.Faded++ {
		dose := st.Tetrads[st.Faded] / f.tetradsForHalfSet
		if s.Rand.Flip(f.ripening * dose * dose / (mul(dose, dose) + 1)) {
			st.Berries++
			st.SeedsSet += f.maxSeeds * dose / (dose + 1.5)
		}
	}
	st.OpenFlowers = len(st.OpenedOn) - st.Faded
	st.Nectar = float64(st.OpenFlowers) / flowers
}

func withRoom[V any](items []V, n int) []V { return append(make([]V, 0, n), items...) }

func (f *field) receive(s *native.Step, st *stem, b *bee, now hour) {
	flower, genet := st.Faded+s.Rand.Intn(st.OpenFlowers), f.genets[st.Genet]
	age := now.flowerDays - st.OpenedOn[flower]
	share := mul(b.Tetrads*now.germination*(1-f.carryOver), min(1, (f.flowerLife-age)/(f.flowerLife-4)))
	for _, donor := range b.Donors {
		if donor == genet.Genotype {
			st.Tetrads[flower] += mul(share, genet.SelfCompatibility)
		} else {
			st.Tetrads[flower] += share
			st.Sires[flower] = donor
		}
		share = mul(share, f.carryOver)
	}
}
