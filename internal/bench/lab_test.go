package bench

import (
	"encoding/csv"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/internal/job"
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
