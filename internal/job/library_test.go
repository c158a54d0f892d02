package job

import (
	"archive/zip"
	"cmp"
	"context"
	"errors"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/internal/gamatest"
	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/scenarios"
)

// library returns a copy of the models that come with GAMA, which may be in a jar.
func library(t *testing.T) string {
	plugin, dir := gamatest.Installation(t).Plugin("gama.library"), t.TempDir()
	files := os.DirFS(plugin)
	if strings.HasSuffix(plugin, ".jar") {
		jar, err := zip.OpenReader(plugin)
		require.NoError(t, err)
		defer jar.Close()
		files = jar
	}
	require.NoError(t, os.CopyFS(dir, files))
	return filepath.Join(dir, "models")
}

func TestModelsOfGAMAsLibraryGiveOneDigest(t *testing.T) {
	root := library(t)
	for path, c := range map[string]struct {
		species    []scenarios.Species
		parameters map[string]int
	}{
		"Toy Models/Circle/Circle.gaml":                                   {[]scenarios.Species{{Name: "cell", Speed: 110, AOI: 250}}, nil},
		"Toy Models/Boids/models/Boids.gaml":                              {[]scenarios.Species{{Name: "boids", Speed: 15, AOI: 60}}, map[string]int{"number_of_agents": 150}},
		"Toy Models/Traffic/models/Netlogo - Traffic model - 1 road.gaml": {[]scenarios.Species{{Name: "car", Speed: 1, AOI: 3.5}}, nil},
		"Toy Models/Life/Life.gaml": {
			[]scenarios.Species{{Name: "life_cell", AOI: 1.5}}, map[string]int{"environment_width": 40, "environment_height": 40},
		},
		"Tutorials/Predator Prey/models/Model 09.gaml": {
			[]scenarios.Species{{Name: "prey", Speed: 4, AOI: 4}, {Name: "predator", Speed: 4, AOI: 4}}, nil,
		},
	} {
		t.Run(filepath.Base(path), func(t *testing.T) {
			j, err := FromModel(filepath.Join(root, path))
			require.NoError(t, err)
			j.Species, j.Cycles = c.species, 40
			for name, value := range c.parameters {
				j.Set(name, lp.Int(value))
			}
			want := mustRun(t, j, onSharedGAMA(t, GAMA), Run{LPs: 1})
			for _, lps := range []int{2, 4} {
				got := mustRun(t, j, onSharedGAMA(t, GAMA), Run{LPs: lps})
				require.Nil(t, compare(want, got))
				require.Positive(t, got.Stats.Changes)
			}
		})
	}
}

// With -v this test prints how many of the library's models can be split.
func TestEveryFileOfGAMAsLibraryIsAcceptedOrRefusedWithAReason(t *testing.T) {
	var files, accepted int
	reasons := map[string]int{}
	require.NoError(t, filepath.WalkDir(library(t), func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() || filepath.Ext(path) != ".gaml" {
			return err
		}
		files++
		j, err := FromModel(path)
		if err == nil {
			_, err = j.Stage(false)
		}
		refusal, refused := errors.AsType[*gamlext.RefusalError](err)
		switch {
		case err == nil:
			accepted++
		case !refused:
			t.Error(err)
		default:
			own := map[string]bool{}
			for _, p := range refusal.Problems {
				own[p.Reason] = true
			}
			for reason := range own {
				reasons[reason]++
			}
		}
		return nil
	}))
	require.Positive(t, accepted)
	t.Logf("%d of %d files are accepted", accepted, files)
	for _, reason := range slices.Sorted(maps.Keys(reasons)) {
		t.Logf("%4d %s", reasons[reason], reason)
	}
}

// GAMAPAR_SAMPLE sets another size for the sample.
func TestARandomSampleOfTheAcceptedModelsPassesVerify(t *testing.T) {
	root := library(t)
	var accepted []string
	require.NoError(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && filepath.Ext(path) == ".gaml" {
			if j, err := FromModel(path); err == nil {
				if _, err = j.Stage(false); err == nil {
					accepted = append(accepted, path)
				}
			}
		}
		return err
	}))
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(accepted), func(a, b int) { accepted[a], accepted[b] = accepted[b], accepted[a] })
	size, _ := strconv.Atoi(os.Getenv("GAMAPAR_SAMPLE"))
	for _, path := range accepted[:min(cmp.Or(size, 20), len(accepted))] {
		t.Run(strings.TrimPrefix(path, root+string(filepath.Separator)), func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 60*time.Second)
			defer cancel()
			j, err := FromModel(path)
			require.NoError(t, err)
			fleet := fleetFor(t, j, onSharedGAMA(t, GAMA))
			j.Cycles = 3
			_, err = fleet.Try(ctx, j, 2)
			require.NoError(t, err)
			result, err := fleet.Verify(ctx, j, Run{LPs: 2})
			require.NoError(t, err)
			t.Logf("%d agents, %d tiles, %d changes", len(result.Agents), result.Tiling.Tiles(), result.Stats.Changes)
		})
	}
}
