package job

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
)

var errStopped = errors.New("stopped")

// A stopper ends a run with a checkpoint, a few reports after some cycles are complete.
type stopper struct {
	cycles, reports int
	saved           *coordinator.Checkpoint
}

func (s *stopper) Due(cycles int) bool {
	if cycles >= s.cycles {
		s.reports--
	}
	return s.reports < 0
}

func (s *stopper) Save(cp *coordinator.Checkpoint) error {
	for i, a := range cp.Snapshot.Agents {
		cp.Snapshot.Agents[i].Attrs, cp.Snapshot.Agents[i].Load = slices.Clone(a.Values(nil)), nil
	}
	data, err := pack.Named(cp)
	s.saved = new(coordinator.Checkpoint)
	return errors.Join(err, pack.Decode(data, s.saved), errStopped)
}

// inThirds runs a job on 3 LPs, then on 1 and then on 2, each part from the checkpoint of the one before.
func inThirds(t *testing.T, j *Job, cycles int, first, second Settings) *coordinator.Result {
	var from *coordinator.Checkpoint
	for part, s := range []Settings{first, second} {
		saver := &stopper{cycles: (part + 1) * cycles / 4, reports: 2 - 2*part}
		_, err := fleetFor(t, j, s).Run(t.Context(), j, Run{LPs: 3 - 2*part, Sync: coordinator.Lockstep, Saver: saver, Resume: from})
		require.ErrorIs(t, err, errStopped)
		from = saver.saved
	}
	result := mustRun(t, j, first, Run{LPs: 2, Resume: from})
	require.GreaterOrEqual(t, result.Stats.ResumedAt, cycles/2)
	return result
}

func TestEachBuiltInScenarioGoesOnFromCheckpoints(t *testing.T) {
	for _, j := range []*Job{
		smallField(t, 1), with(t, "pabs", smallPABS), with(t, "flocking", "").WithCycles(20), with(t, "placement", "").WithCycles(20),
		with(t, "auction", "auctions=10 bidders=100 duration=30 join_probability=0.05").WithCycles(100),
	} {
		want := mustRun(t, j, natively, Run{LPs: 1})
		got := inThirds(t, j, len(want.Series), natively, onWorkers(t, Native, 1))
		require.Nil(t, compare(want, got), j.Name)
		require.Equal(t, want.Series, got.Series, j.Name)
	}
}

func TestEachConstructGoesOnFromCheckpointsOnRealGAMA(t *testing.T) {
	settings, dir := onSharedGAMA(t, GAMA), copyModels(t)
	mustRun(t, load(t, filepath.Join(dir, "survey.toml")), settings, Run{LPs: 1})
	for _, name := range models {
		t.Run(name, func(t *testing.T) {
			j := load(t, filepath.Join(dir, name+".toml"))
			want := mustRun(t, j, settings, Run{LPs: 1})
			got := inThirds(t, j, len(want.Series), settings, settings)
			require.Nil(t, compare(want, got))
			require.Equal(t, want.Series, got.Series)
		})
	}
	t.Run("blueberry, by way of the native engine", func(t *testing.T) {
		requireDigest(t, fieldName(1), inThirds(t, smallField(t, 1), 300, settings, natively))
	})
}

// A doomed LP is lost at its first step.
type doomed struct{ lp.LP }

func (d doomed) Report(context.Context) (lp.Report, error) {
	return lp.Report{}, &lp.LostError{Err: errStopped}
}

func TestARunThatAlwaysLosesAnLPGivesUp(t *testing.T) {
	j := smallField(t, 1)
	_, restarts, err := fleetFor(t, j, natively).Persist(t.Context(), j, Run{LPs: 2, Wrap: func(_ int, l lp.LP) lp.LP { return doomed{l} }},
		Recovery{Restarts: 2, Latest: func() (none *coordinator.Checkpoint, _ error) { return none, nil }})
	require.ErrorContains(t, err, "gave up after 2 restarts")
	require.Equal(t, 2, restarts)
}

func TestAModelsFilesAreFound(t *testing.T) {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"models/m.toml":       "model = 'm.gaml'\ndata = ['../more']",
		"models/m.gaml":       "model m\nimport 'parts/p.gaml'\nglobal { file f <- shape_file('../gis/roads.shp'); init { save 1 to: 'out.csv'; } }",
		"models/parts/p.gaml": "model p", "models/out.csv": "", "models/notes.txt": "",
		"gis/roads.shp": "", "gis/roads.dbf": "", "gis/rivers.shp": "", "more/a/b.bin": "",
	} {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(dir, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
	}
	files, err := load(t, filepath.Join(dir, "models", "m.toml")).Files()
	require.NoError(t, err)
	require.Equal(t, &Files{Root: dir, Model: "models/m.gaml", Saves: true, Names: []string{
		"gis/roads.dbf", "gis/roads.shp", "models/m.gaml", "models/parts/p.gaml", "more/a/b.bin",
	}}, files)
}

func TestAWorkerRefusesAModelOutsideItsFolder(t *testing.T) {
	j := load(t, "testdata/faults/faults.toml")
	session, err := host.Dial(t.Context(), onWorkers(t, GAMA, 1).Hosts[0], time.Minute)
	require.NoError(t, err)
	defer session.Close()
	for _, model := range []string{"../../m.gaml", `..\m.gaml`, "~/m.gaml", filepath.Join(t.TempDir(), "m.gaml")} {
		order, err := Order{Job: j, Engine: GAMA, Of: 1, Tuning: Tuning{Silence: time.Minute}}.forHost(&Files{Model: model})
		require.NoError(t, err)
		_, err = session.Run(t.Context(), order)
		require.ErrorContains(t, err, "leaves the worker's folder", model)
	}
}
