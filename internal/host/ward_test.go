package host

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// A walkway is a station of walkers. An order names what befalls its LP.
type walkway struct{ reader }

func (walkway) LP(_ context.Context, order []byte, say func(string)) (lp.LP, error) {
	type walker struct {
		Met int `attr:"met"`
	}
	m := &native.Model{World: lp.World{Width: 40, Height: 10}}
	walkers := native.NewSpecies[walker](m, lp.Species{Name: "walker", Speed: 1, AOI: 1})
	m.Init = func(s *native.Step) {
		for range 100 {
			walkers.Create(s, lp.Point{X: s.Rand.Between(0, 40), Y: s.Rand.Between(0, 10)}, walker{})
		}
	}
	m.Cycle = func(w *native.World) {
		cycle := w.Cycle
		walkers.Ask(w, func(s *native.Step, a *native.Agent[walker]) {
			if a.ID() == 7 {
				say(fmt.Sprint(cycle))
			}
			switch string(order) {
			case "fails":
				panic("a fault")
			case "leaps":
				s.MoveTo(lp.Point{})
			}
			s.MoveTo(lp.Point{X: min(max(a.At().X+s.Rand.Between(-1, 1), 0), 40), Y: a.At().Y})
			for _, other := range walkers.Near(s, 1) {
				other.Write(s).Met++
			}
		})
	}
	if string(order) == "dies" {
		return mortal{native.New(m, 1)}, nil
	}
	return native.New(m, 1), nil
}

type mortal struct{ lp.LP }

func (mortal) Report(context.Context) (lp.Report, error) {
	return lp.Report{}, &lp.LostError{Err: errors.New("it died")}
}

// A watched LP counts the grants that come by its own connection.
type watched struct {
	lp.LP
	grants *atomic.Int64
}

func (w watched) Grant(ctx context.Context, g lp.Grant) error {
	w.grants.Add(1)
	return w.LP.Grant(ctx, g)
}

func TestLocalCoordinators(t *testing.T) {
	w := &Worker{Dir: filepath.Join(t.TempDir(), "worker"), Log: zap.NewNop(), Open: func(string, string, string) (Station, Info) { return walkway{}, Info{} }}
	l, err := w.Listen("127.0.0.1:0", "")
	require.NoError(t, err)
	served := make(chan error)
	go func() { served <- w.Serve(t.Context(), l) }()
	t.Cleanup(func() { require.NoError(t, <-served) })

	// run has two LPs in each of two sessions, of which so many say that they have no local coordinator.
	// It returns whether the main coordinator granted to each session's.
	run := func(earlier int, last string) (digest string, printed []string, direct [2]bool, err error) {
		var lps, seen []lp.LP
		var grants [2]atomic.Int64
		var mutex sync.Mutex
		o := coordinator.Options{Seed: 1, Cycles: 10}
		for pc := range 2 {
			s, err := Dial(t.Context(), l.Host, time.Minute)
			require.NoError(t, err)
			defer s.Close()
			if pc < earlier {
				s.Local = 0
			}
			for _, order := range [][]string{{"walks", "walks"}, {"walks", last}}[pc] {
				l := s.LP([]byte(order), func(line string) {
					mutex.Lock()
					defer mutex.Unlock()
					printed = append(printed, line)
				})
				defer l.Close()
				lps, seen, o.Seats = append(lps, l), append(seen, watched{l, &grants[pc]}), append(o.Seats, coordinator.Seat{PC: pc})
			}
		}
		o.Local = Locals(lps)
		result, err := coordinator.Run(t.Context(), seen, o)
		if err == nil {
			digest = result.Digest()
		}
		return digest, slices.Sorted(slices.Values(printed)), [2]bool{grants[0].Load() > 0, grants[1].Load() > 0}, err
	}
	want, _, _, _ := run(2, "walks")
	for earlier := range 3 {
		digest, printed, direct, err := run(earlier, "walks")
		require.NoError(t, err)
		require.Equal(t, want, digest)
		require.Equal(t, "[0 1 2 3 4 5 6 7 8 9]", fmt.Sprint(printed))
		require.Equal(t, [2]bool{earlier > 0, earlier > 1}, direct)
	}
	_, _, _, err = run(0, "fails")
	require.Regexp(t, `^LP 3: error in the step of walker \d+ in cycle 0: a fault$`, err.Error())
	require.NotErrorAs(t, err, new(*lp.LostError))
	_, _, _, err = run(0, "leaps")
	require.ErrorAs(t, err, new(*lp.ReachError))
	_, _, _, err = run(0, "dies")
	require.ErrorAs(t, err, new(*lp.LostError))
	require.ErrorContains(t, err, "LP 3: it died")
}
