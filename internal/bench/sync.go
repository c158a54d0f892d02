package bench

import (
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
)

// The experiments of Qu, Yao and Yin (2020), whose agents meet only in space.

// link returns a simulated link. It is assumed that a packet costs 30 µs at each end, and
// that a lost one is sent again after 200 ms, the shortest that Linux's TCP waits.
func link(delay, jitter time.Duration, loss float64, round int) *coordinator.Links {
	return &coordinator.Links{
		Delay: delay, Jitter: jitter, Loss: loss, Timeout: 200 * time.Millisecond, Handling: 30 * time.Microsecond, Seed: uint64(round),
	}
}

func spatial(agents int, rule coordinator.Sync, links *coordinator.Links) trial {
	return trial{
		scenario: "pabs", settings: fmt.Sprintf("interaction_probability=0 N=%d", agents),
		Run: job.Run{LPs: 2, Sync: rule, Simulate: links},
	}
}

// A race is the four rules on one link, with some numbers of agents.
type race struct {
	name, title string
	delay       time.Duration
	agents      []int
	seeds       int // in each round: with so few agents, much depends on where they are
}

// The paper states its 2 nodes and its numbers of agents, but neither its network nor its model. Its
// figure has the link of the one for packet loss, and the two others have a faster and a slower one.
var races = []race{
	{"sync-paper", "The paper's settings: 2 LPs and 4 to 40 agents", time.Millisecond, []int{4, 10, 16, 25, 40}, 5},
	{"sync-100us", "Time-advance speed on 2 LPs", 100 * time.Microsecond, []int{4, 10, 16, 25, 40, 800}, 1},
	{"sync-5000us", "Time-advance speed on 2 LPs", 5 * time.Millisecond, []int{4, 10, 16, 25, 40, 800}, 1},
}

// causes are the figures that explain the speeds. They have a row for each case of each race.
type causes struct{ trips, idle, undone, skipped figure }

func newCauses() *causes {
	var cases []string
	for _, r := range races {
		for _, agents := range r.agents {
			cases = append(cases, fmt.Sprintf("%v, %d", r.delay, agents))
		}
	}
	f := func(name, title, unit string) figure {
		return figure{name: name, title: title, cases: cases, xLabel: "delay, agents", yLabel: unit}
	}
	return &causes{
		f("sync-trips", "The longest chain of round trips", "for each cycle"),
		f("sync-waiting", "An LP's time that is not spent on steps that stand", "%"),
		f("sync-rollbacks", "Steps of one colour that were taken back", "for each cycle"),
		f("sync-skipped", "Turns of band tiles for which the band did not change hands", "%"),
	}
}

func (c *causes) add(rule coordinator.Sync, row int, r *coordinator.Result) {
	s, cycles, idle := r.Stats, float64(len(r.Series)), 100.0
	for _, l := range s.LPs {
		idle -= 100 * l.Busy.Seconds() / s.Stepping.Seconds() / float64(len(s.LPs))
	}
	c.trips.add(string(rule), row, float64(s.RoundTrips)/cycles)
	c.idle.add(string(rule), row, idle)
	if rule.Optimistic() {
		c.undone.add(string(rule), row, float64(s.Rollbacks)/cycles)
	} else if rule == coordinator.AOI {
		c.skipped.add(string(rule), row, 100*float64(s.Skipped)/float64(s.BandSteps))
	}
}

func (l *Lab) sync(ctx context.Context) []*figure { return append(l.race(ctx), l.loss(ctx)) }

func (l *Lab) race(ctx context.Context) (figures []*figure) {
	why, first := newCauses(), 0
	for _, r := range races {
		f := &figure{
			name: r.name, title: fmt.Sprintf("%s, with %v of delay and of jitter (simulated)", r.title, r.delay),
			xLabel: "agents", yLabel: "cycles a second",
		}
		for _, agents := range r.agents {
			f.cases = append(f.cases, strconv.Itoa(agents))
		}
		for round := range r.seeds * l.Rounds {
			for row, agents := range r.agents {
				for _, rule := range coordinator.Syncs() {
					t := spatial(agents, rule, link(r.delay, r.delay, 0, round))
					t.seed = int64(round + 1)
					result := l.run(ctx, t)
					f.add(string(rule), row, float64(len(result.Series))/result.Stats.Stepping.Seconds())
					why.add(rule, first+row, result)
				}
			}
		}
		figures, first = append(figures, f), first+len(r.agents)
	}
	return append(figures, &why.trips, &why.idle, &why.undone, &why.skipped)
}

func (l *Lab) loss(ctx context.Context) *figure {
	loss := &figure{
		name: "sync-loss", title: "Speed under packet loss, 800 agents on 2 LPs, 1ms of delay and of jitter (simulated)",
		xs: []float64{0, 5, 10, 15, 20, 25, 30, 35, 40, 45}, xLabel: "loss, %", yLabel: "% of the speed with no loss", logY: true,
	}
	for round := range l.Rounds {
		for _, rule := range coordinator.Syncs() {
			var lossless float64
			for row, percent := range loss.xs {
				t := spatial(800, rule, link(time.Millisecond, time.Millisecond, percent/100, round))
				t.cycles = 40
				speed := l.speed(ctx, t)
				if row == 0 {
					lossless = speed
				}
				loss.add(string(rule), row, 100*speed/lossless)
			}
		}
	}
	return loss
}

func (l *Lab) lps(ctx context.Context) []*figure {
	f := &figure{
		name: "lps", title: "Run time against LPs, with 100µs of delay and of jitter (simulated)",
		xs: []float64{1, 2, 3, 4, 5, 6, 8, 12, 16}, xLabel: "LPs", yLabel: "seconds of stepping",
	}
	for round := range l.Rounds {
		for row, n := range f.xs {
			r := job.Run{LPs: int(n), Simulate: link(100*time.Microsecond, 100*time.Microsecond, 0, round)}
			f.add("pabs, 1000 agents", row, l.seconds(ctx, trial{scenario: "pabs", settings: "N=1000", Run: r}))
			f.add("blueberry", row, l.seconds(ctx, trial{scenario: "blueberry", Run: r}))
		}
	}
	return []*figure{f}
}
