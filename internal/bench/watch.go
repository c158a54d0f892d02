package bench

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"time"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/live"
	"github.com/gamapar/gamapar/internal/view"
	"github.com/gamapar/gamapar/lp"
)

// A timedPage adds up the time that an LP spends on maps.
type timedPage struct {
	*live.Page
	peeking time.Duration
}

func (p *timedPage) Glimpse(byLP []lp.Sample) {
	for _, sample := range byLP {
		p.peeking += sample.Took / time.Duration(len(byLP))
	}
	p.Page.Glimpse(byLP)
}

// watched runs a trial while a client asks for the live page's state as its script does. It
// returns the seconds of stepping, and those of making maps.
func (l *Lab) watched(ctx context.Context, t trial) (seconds, peeking float64) {
	page := &timedPage{Page: &live.Page{
		Looks: func(m lp.Model) []*view.Look { return view.LooksOf(t.scenario, m) }, Done: func(coordinator.Progress) float64 { return 0 },
	}}
	link, stop, err := page.Serve("127.0.0.1:0")
	if l.err = cmp.Or(l.err, err); err != nil {
		return 0, 0
	}
	defer stop()
	go func() {
		for state := (struct{ MapVersion int }{}); ; time.Sleep(500 * time.Millisecond) {
			response, err := http.Get(fmt.Sprint(link, "state?map=", state.MapVersion))
			if err != nil {
				return // the server has stopped
			}
			_, _ = json.NewDecoder(response.Body).Decode(&state), response.Body.Close()
		}
	}()
	t.Watcher = page
	return l.seconds(ctx, t), page.peeking.Seconds()
}

func (l *Lab) watching(ctx context.Context) []*figure {
	f := &figure{name: "watching", title: "What the live page costs blueberry on 2 LPs", cases: []string{"native"}, xLabel: "engine", yLabel: "% of the stepping time"}
	trials := []trial{{scenario: "blueberry", settings: "steps_per_day=150", Run: job.Run{LPs: 2}}}
	if gama, err := bridge.Find(l.GAMA); err == nil {
		f.cases, trials = append(f.cases, "GAMA"), append(trials, trial{scenario: "blueberry", cycles: 400, gama: gama.Dir, Run: job.Run{LPs: 2}})
	}
	for row, t := range trials {
		for round := range l.Rounds * []int{4, 1}[row] {
			var alone float64
			if round%2 == 0 {
				alone = l.seconds(ctx, t)
			}
			seconds, peeking := l.watched(ctx, t)
			if round%2 == 1 {
				alone = l.seconds(ctx, t)
			}
			f.add("slower by", row, 100*(seconds/alone-1))
			f.add("spent on maps", row, 100*peeking/seconds)
		}
	}
	return []*figure{f}
}
