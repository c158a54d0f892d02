package gamlext_test

import (
	"fmt"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/bridge"
	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/gamlext/internal/invent"
	"github.com/gamapar/gamapar/lp"
)

// newLeanModel gives walkers the speed to reach a goal that is off the roads.
func newLeanModel(seed int) randomModel {
	m := sourceOf(invent.NewLean(uint64(seed)), seed)
	for i := range m.source.Species {
		if s := &m.source.Species[i]; s.Name == "walker" {
			s.Speed, s.AOI = invent.Speed+invent.AOI, 0
		}
	}
	return m
}

// TestLeanModels has private turns pass between LPs and threads.
func TestLeanModels(t *testing.T) {
	for seed := range randomModels(t, 8) {
		t.Run(strconv.Itoa(seed), func(t *testing.T) { whole(t)(newLeanModel(seed).natively(t)) })
	}
}

// TestLeanModelsOnGAMA compares staged models, which take the shortcuts, with native LPs, which
// seed every step and order every answer. They run split on two LPs, or serially.
func TestLeanModelsOnGAMA(t *testing.T) {
	address := referenceGAMA(t)
	for seed := range randomModels(t, 20) {
		m := newLeanModel(seed)
		m.source.Serial = seed%4 == 3
		agrees := t.Run(strconv.Itoa(seed), func(t *testing.T) {
			compiled, err := gamlext.Compile(m.source)
			require.NoError(t, err)
			staged, err := gamlext.Stage(m.source)
			require.NoError(t, err)
			lps := []lp.LP{bridge.NewLP(staged, bridge.LPOptions{Address: address})}
			if !m.source.Serial {
				lps = append(lps, bridge.NewLP(staged, bridge.LPOptions{Address: address}))
			}
			native, onGAMA := whole(t)(m.run(t, compiled.NewLP(gamlext.NativeOptions{}))), whole(t)(m.run(t, lps...))
			require.Equal(t, onGAMA.Digest(), native.Digest(), "GAMA and native: %s", firstDifference(onGAMA, native))
		})
		if !agrees {
			leave(t, fmt.Sprintf("lean%d.gaml", seed), m.Text)
		}
	}
}
