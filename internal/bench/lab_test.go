package bench

import (
	"encoding/csv"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/lp"
)

func TestExperimentsGiveTablesAndPlots(t *testing.T) {
	var text strings.Builder
	lab, dir := Lab{Rounds: 1, Log: zap.NewNop(), cycles: 1}, t.TempDir()
	require.NoError(t, lab.Run(t.Context(), []string{"sync", "delay"}, &text, dir))
	require.Regexp(t, `\(simulated\)\ncycles a second\nagents +aoi +lockstep +timewarp +btb\n4 +\d`, text.String())
	for name, values := range map[string]int{"sync-100us": 24, "sync-loss": 40, "delay": 4} {
		table, err := os.ReadFile(filepath.Join(dir, name+".csv"))
		require.NoError(t, err)
		records, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
		require.NoError(t, err)
		require.Len(t, records, 1+values)
		for _, record := range records[1:] {
			value, _ := strconv.ParseFloat(record[3], 64)
			require.Positive(t, value)
		}
		picture, err := os.ReadFile(filepath.Join(dir, name+".png"))
		require.NoError(t, err)
		_, err = png.DecodeConfig(strings.NewReader(string(picture)))
		require.NoError(t, err)
	}
	require.ErrorContains(t, lab.Run(t.Context(), []string{"sync"}, &text, dir), "is not empty")
	require.ErrorContains(t, lab.Run(t.Context(), []string{"snyc"}, &text, dir), `the nearest is "sync"`)
}

func TestGroupsNameEachExperimentOnce(t *testing.T) {
	names, err := expand([]string{"roads", "speed", "gama", "papers"})
	require.NoError(t, err)
	require.Equal(t, "roads", names[0])
	require.ElementsMatch(t, Experiments(), names)
}

func TestSpeedUpsAreOverTheFasterPlainCaseAndPerCycle(t *testing.T) {
	timing := func(stepping time.Duration, cycles int) []Timing {
		return []Timing{{Stepping: stepping * time.Second, Whole: (stepping + 10) * time.Second, Cycles: cycles}}
	}
	var text strings.Builder
	cases := []Case{{}, {Parallel: true}, {LPs: 2, Engine: job.GAMA}}
	require.NoError(t, WriteTables(&text, "m", cases, [][]Timing{timing(40, 100), timing(30, 100), timing(30, 200)}))
	require.Regexp(t, `m against plain GAMA, parallel: true, per cycle\n(.*\n){4}gama, --lps 2 +2 +2\n`, text.String())
}

func TestCostsAddUpToTheExchangeDespiteAStall(t *testing.T) {
	var s samples
	for _, grant := range []struct{ changes, took int }{{0, 1}, {0, 1}, {0, 61}, {10, 21}, {30, 41}} {
		s.add(grant.changes, &lp.Report{Busy: time.Duration(grant.took+5) * time.Second, Stepping: 5 * time.Second})
	}
	stats := coordinator.Stats{LPs: []coordinator.LPStats{{Stepping: 25 * time.Second, Stepped: 100}}}
	require.Equal(t, costs{step: 0.25, grant: 1, change: 3}, s.fit(stats))
}

func TestTheInteriorOfTheMeadowNeverReachesTheCoordinator(t *testing.T) {
	changes := func(interior int) int {
		// Over several cycles the count would depend on timing, since a grant reports an agent once.
		r, err := runMeadow(t.Context(), interior, 1)
		require.NoError(t, err)
		require.Len(t, r.Agents, 4096+interior)
		return r.Stats.Changes
	}
	alone := changes(0)
	require.Positive(t, alone)
	require.Equal(t, alone, changes(3000))
}

func TestRunsOfOneModelMustGiveOneDigest(t *testing.T) {
	lab := Lab{digests: map[string]string{}}
	small := trial{scenario: "placement", settings: "agents=20", cycles: 3, Run: job.Run{LPs: 2}}
	for _, small.tuning = range []string{"n_max=0", "n_max=2"} {
		lab.run(t.Context(), small)
		require.NoError(t, lab.err)
	}
	small.tuning = "radius=0.2"
	lab.run(t.Context(), small)
	require.ErrorContains(t, lab.err, "gave two digests")
}
