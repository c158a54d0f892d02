package coordinator

import (
	"context"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
)

// A priced LP claims a time for each grant, of which a given part is for its steps.
type priced struct {
	lp.LP
	stepping time.Duration
}

func (p priced) Report(ctx context.Context) (lp.Report, error) {
	r, err := p.LP.Report(ctx)
	r.Busy, r.Stepping = time.Millisecond, p.stepping
	return r, err
}

func TestSmallBlocksWithDearGrantsGetFewerOfThem(t *testing.T) {
	run := func(stepping time.Duration) *Result {
		var lps []lp.LP
		for i := range 9 {
			lps = append(lps, priced{native.New(crowd(12, 12), 1), stepping})
			defer lps[i].Close()
		}
		result, err := Run(t.Context(), lps, Options{Cycles: 20, Fixed: true, Simulate: &Links{}})
		require.NoError(t, err)
		return result
	}
	cheap, dear := run(time.Millisecond), run(0)
	require.Equal(t, cheap.Digest(), dear.Digest())
	require.Less(t, dear.Stats.Grants, cheap.Stats.Grants*3/4)
}
