package coordinator

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/lp/pack"
)

var errStopped = errors.New("stopped")

// A stopper takes a checkpoint every so many reports, and ends the run at every second one.
type stopper struct {
	every, reports, saves int
	last                  *Checkpoint
}

func (s *stopper) Due(int) bool {
	s.reports++
	return s.reports%s.every == 0
}

func (s *stopper) Save(cp *Checkpoint) error {
	for i, a := range cp.Snapshot.Agents {
		cp.Snapshot.Agents[i].Attrs, cp.Snapshot.Agents[i].Load = slices.Clone(a.Values(nil)), nil
	}
	data, err := pack.Named(cp)
	if s.saves++; err != nil || s.saves%2 == 1 {
		return err
	}
	s.last = new(Checkpoint)
	return errors.Join(pack.Decode(data, s.last), errStopped)
}

func (t toy) lps(n int) (lps []lp.LP) {
	for range n {
		lps = append(lps, native.New(t.native(func(lp.ID, int) {}), t.seed))
	}
	return lps
}

func (t toy) run(ctx context.Context, lps []lp.LP, o Options) (*Result, error) {
	for _, l := range lps {
		defer l.Close()
	}
	o.Seed, o.Cycles = t.seed, t.cycles
	return Run(ctx, lps, o)
}

func TestRunsThatStopAndGoOnWithOtherLPsMatchTheSequentialOracle(t *testing.T) {
	var stops, uneven, withMail, withGraves int
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 1))
		toy, saver := randomToy(random), &stopper{every: 5 + random.IntN(25)}
		for {
			result, err := toy.runAnywhere(t.Context(), random, Options{Saver: saver, Resume: saver.last})
			if !errors.Is(err, errStopped) {
				require.NoError(t, err, "seed %d", seed)
				require.NoError(t, runOracle(toy, result.Tiling).compare(result), "seed %d", seed)
				break
			}
			cp := saver.last
			stops, uneven = stops+1, uneven+min(1, slices.Max(cp.Done)-slices.Min(cp.Done))
			withMail, withGraves = withMail+min(1, len(cp.Snapshot.Mail)), withGraves+min(1, len(cp.Snapshot.Graves))
		}
	}
	require.Greater(t, min(stops, uneven, withMail), 8, "%d with graves", withGraves)
}

func TestACheckpointOfAnotherModelIsRefused(t *testing.T) {
	toy, saver := randomToy(rand.New(rand.NewPCG(1, 1))), &stopper{every: 3}
	_, err := toy.run(t.Context(), toy.lps(2), Options{Saver: saver})
	require.ErrorIs(t, err, errStopped)
	toy.world.Width++
	_, err = toy.run(t.Context(), toy.lps(2), Options{Resume: saver.last})
	require.ErrorIs(t, err, ErrMismatch)
}

// A stuck LP holds back the report of its first step until it is released.
type stuck struct {
	lp.LP
	release <-chan struct{}
}

func (s stuck) Report(ctx context.Context) (lp.Report, error) {
	r, err := s.LP.Report(ctx)
	if r.Stepped > 0 {
		<-s.release
	}
	return r, err
}

func TestAStalledRunSaysWhoWaitsForWhom(t *testing.T) {
	for each := range 3 {
		checkStall(t, each)
	}
}

// checkStall has so many LPs on each PC, or one level for 0.
func checkStall(t *testing.T, each int) {
	toy, release := randomToy(rand.New(rand.NewPCG(1, 1))), make(chan struct{})
	lps, once := toy.lps(2), sync.OnceFunc(func() { close(release) })
	lps[1] = stuck{lps[1], release}
	var seen []Wait
	o := Options{StallTime: 20 * time.Millisecond, Stalled: func(_ time.Duration, waits []Wait) {
		if seen == nil && !waits[0].Working && waits[1].Tiles > 0 {
			seen = waits
			once()
		}
	}}
	if each > 0 {
		o = onPCs(o, lps, each, nil)
	}
	_, err := toy.run(t.Context(), lps, o)
	require.NoError(t, err)
	require.Equal(t, Wait{For: []int{1}}, seen[0])
	require.True(t, seen[1].Working)
}
