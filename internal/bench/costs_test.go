package bench

import (
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/internal/job"
)

func TestTheCoordinatorsTimeIsSharedOutBetweenPacketsAndChanges(t *testing.T) {
	for _, want := range []costs{{handling: 3, carrying: 2}, {handling: 5}} {
		s, used := samples{}, time.Hour
		s.read(used)
		for i := range 200 {
			s.grants, s.changes = s.grants+1, s.changes+i/7
			used += want.handle(0) + want.handle(i/7)
			s.read(used)
		}
		handling, carrying := s.shareOut()
		require.InDelta(t, want.handling, handling, 1e-6)
		require.InDelta(t, want.carrying, carrying, 1e-6)
	}
}

func TestLPsThatSleepDoThePredictedRunAndTakeTheirTime(t *testing.T) {
	c, lab := costs{step: 1e-6, grant: 1e-3}, Lab{digests: map[string]string{}}
	small := trial{scenario: "blueberry", settings: "field_width=13 field_height=13", cycles: 3, Run: c.run(8, 2, 0)}
	predicted := lab.run(t.Context(), small)
	require.NoError(t, lab.err)
	actual, err := c.sleep(t.Context(), trial{scenario: small.scenario, settings: small.settings, Run: job.Run{LPs: 8, Seats: small.Seats}}, 3)
	require.NoError(t, err)
	require.Equal(t, predicted.Digest(), actual.Digest())
	for i := range 8 {
		require.Greater(t, predicted.Stats.Stepping, predicted.Stats.LPs[i].Busy)
		require.Greater(t, actual.Stats.Stepping, actual.Stats.LPs[i].Busy-mostLate)
	}
}
