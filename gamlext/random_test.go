package gamlext_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/gamlext/internal/invent"
	"github.com/gamapar/gamapar/internal/gamatest"
	"github.com/gamapar/gamapar/lp"
)

const (
	randomDigests = "testdata/random.json"
	recordedSeeds = 40
)

// A randomDigest is what GAMA gave for the model of a seed, whose text had a checksum.
type randomDigest struct {
	Text   uint32 `json:"text"`
	Digest string `json:"digest"`
}

type randomModel struct {
	invent.Model
	source gamlext.Source
}

func newRandomModel(seed int) randomModel { return sourceOf(invent.New(uint64(seed)), seed) }

func sourceOf(m invent.Model, seed int) randomModel {
	source := gamlext.Source{Path: "../gaml/invented.gaml", Experiment: invent.Experiment, Seed: int64(seed), Read: func(path string) (string, error) {
		if filepath.Base(path) == "invented.gaml" {
			return m.Text, nil
		}
		text, err := os.ReadFile(path)
		return string(text), err
	}}
	for _, name := range m.Species {
		source.Species = append(source.Species, gamlext.Species{Name: name, Speed: invent.Speed, AOI: invent.AOI, Extent: invent.Extent})
	}
	for _, total := range m.Totals {
		source.Totals = append(source.Totals, gamlext.Total(total))
	}
	return randomModel{m, source}
}

// run returns the result, or else where the model raised an error.
func (m randomModel) run(t *testing.T, lps ...lp.LP) (result *coordinator.Result, failedIn string) {
	result, err := coordinator.Run(t.Context(), lps, coordinator.Options{Seed: m.source.Seed, Cycles: m.Cycles})
	for _, l := range lps {
		require.NoError(t, l.Close())
	}
	if e, ok := errors.AsType[*gamlext.ModelError](err); ok {
		require.NotErrorIs(t, err, errors.ErrUnsupported)
		t.Log(err)
		return nil, e.Where
	}
	require.NoError(t, err)
	return result, ""
}

func (m randomModel) onGAMA(t *testing.T, address string) (result *coordinator.Result, failedIn string) {
	staged, err := gamlext.Stage(m.source)
	require.NoError(t, err)
	return m.run(t, bridge.NewLP(staged, bridge.LPOptions{Address: address}))
}

// natively runs the model on one LP, and checks that three with two threads each agree, and one
// that deals its tiles out to two.
func (m randomModel) natively(t *testing.T) (result *coordinator.Result, failedIn string) {
	compiled, err := gamlext.Compile(m.source)
	require.NoError(t, err)
	if result, failedIn = m.run(t, compiled.NewLP(gamlext.NativeOptions{})); result == nil {
		return nil, failedIn
	}
	two := gamlext.NativeOptions{Threads: 2}
	three := whole(t)(m.run(t, compiled.NewLP(two), compiled.NewLP(two), compiled.NewLP(two)))
	require.Equal(t, result.Digest(), three.Digest(), "1 LP and 3: %s", firstDifference(result, three))
	dealt := whole(t)(m.run(t, compiled.NewDealtLP(two)))
	require.Equal(t, result.Digest(), dealt.Digest(), "1 thread and 2: %s", firstDifference(result, dealt))
	return result, ""
}

// whole takes what a run returns, and requires that it came to its end.
func whole(t *testing.T) func(*coordinator.Result, string) *coordinator.Result {
	return func(result *coordinator.Result, failedIn string) *coordinator.Result {
		require.NotNil(t, result, "an error in %s", failedIn)
		return result
	}
}

// firstDifference names a value on which two results differ. Of the notes, it gives the first.
func firstDifference(a, b *coordinator.Result) string {
	var differ func(x, y lp.Value) string
	differ = func(x, y lp.Value) string {
		for i := range min(len(x.Items), len(y.Items)) {
			if x.Kind == lp.KindList && !x.Items[i].Equal(y.Items[i]) {
				return differ(x.Items[i], y.Items[i])
			}
		}
		return fmt.Sprintf("%v and %v", x, y)
	}
	for i, global := range a.Globals {
		if !global.Value.Equal(b.Globals[i].Value) {
			return global.Name + ": " + differ(global.Value, b.Globals[i].Value)
		}
	}
	for i, agent := range a.Agents[:min(len(a.Agents), len(b.Agents))] {
		species, other := a.Model.Species[agent.Species], b.Agents[i]
		if agent.Species != other.Species || agent.ID != other.ID {
			return fmt.Sprintf("%s %d is in only one", species.Name, agent.ID)
		}
		for j, v := range agent.Values(nil) {
			if w := other.Values(nil)[j]; !v.Equal(w) {
				return fmt.Sprintf("%s of %s %d: %s", species.Attributes[j], species.Name, agent.ID, differ(v, w))
			}
		}
	}
	return "in the places, the series or the number of agents"
}

// recordedAt returns what a JSON file has, and first renews it if the tests are recording.
func recordedAt[T any](t *testing.T, path string, renew func() T) (recorded T) {
	if gamatest.Recording() {
		text, err := json.MarshalIndent(renew(), "", " ")
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(path, append(text, '\n'), 0o666))
	}
	text, err := os.ReadFile(path)
	require.NoError(t, err)
	require.NoError(t, json.Unmarshal(text, &recorded))
	return recorded
}

// randomModels returns how many GAMAPAR_RANDOM_MODELS asks for.
func randomModels(t *testing.T, usually int) int {
	count, err := strconv.Atoi(cmp.Or(os.Getenv("GAMAPAR_RANDOM_MODELS"), strconv.Itoa(usually)))
	require.NoError(t, err)
	return count
}

// TestRandomModels compares native LPs with the digests that GAMA gave. Any further models that
// GAMAPAR_RANDOM_MODELS asks for only have to agree natively.
func TestRandomModels(t *testing.T) {
	digests := recordedAt(t, randomDigests, func() (digests []randomDigest) {
		for seed := range recordedSeeds {
			m := newRandomModel(seed)
			digests = append(digests, randomDigest{crc32.ChecksumIEEE([]byte(m.Text)), whole(t)(m.onGAMA(t, referenceGAMA(t))).Digest()})
		}
		return digests
	})
	require.Len(t, digests, recordedSeeds)
	for seed, recorded := range digests {
		t.Run(strconv.Itoa(seed), func(t *testing.T) {
			m := newRandomModel(seed)
			require.Equal(t, recorded.Text, crc32.ChecksumIEEE([]byte(m.Text)), "the generator has changed: run make record")
			require.Equal(t, recorded.Digest, whole(t)(m.natively(t)).Digest(), "TestRandomModelsOnGAMA shows where")
		})
	}
	for seed := recordedSeeds; seed < randomModels(t, recordedSeeds); seed++ {
		t.Run(strconv.Itoa(seed), func(t *testing.T) { newRandomModel(seed).natively(t) })
	}
}

// TestRandomModelsOnGAMA compares as many models as GAMAPAR_RANDOM_MODELS says, and one more for
// each that raises the same error on both. It leaves the text of each that differs in the folder
// for temporary files.
func TestRandomModelsOnGAMA(t *testing.T) {
	address, count := referenceGAMA(t), randomModels(t, recordedSeeds)
	for seed := 0; seed < count; seed++ {
		m := newRandomModel(seed)
		agrees := t.Run(strconv.Itoa(seed), func(t *testing.T) {
			native, failedNatively := m.natively(t)
			staged, failedOnGAMA := m.onGAMA(t, address)
			if require.Equal(t, failedOnGAMA, failedNatively, "where an error was raised"); native == nil {
				count++
				return
			}
			require.Equal(t, staged.Digest(), native.Digest(), "GAMA and native: %s", firstDifference(staged, native))
		})
		if !agrees {
			leave(t, fmt.Sprintf("invented%d.gaml", seed), m.Text)
		}
	}
}

func leave(t *testing.T, name, text string) {
	path := filepath.Join(os.TempDir(), name)
	require.NoError(t, os.WriteFile(path, []byte(text), 0o666))
	t.Log("the model is in", path)
}
