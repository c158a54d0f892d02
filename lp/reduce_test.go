package lp

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"
)

func reduce(op Op, groups ...[]float64) Answer {
	parts := make([]Partial, len(groups))
	for i, group := range groups {
		parts[i].Op = op
		for _, x := range group {
			parts[i].Add(x)
		}
	}
	return Combine(parts...)
}

func TestReductionsIgnoreOrderAndGrouping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		xs := make([]float64, 2+random.IntN(100))
		for i := range xs {
			xs[i] = math.Ldexp(random.NormFloat64(), random.IntN(120)-60)
		}
		require.Equal(t, exactSum(xs), reduce(Sum, xs).Value)
		for _, op := range []Op{Sum, Mean, Min, Max} {
			whole := reduce(op, xs)
			random.Shuffle(len(xs), func(i, j int) { xs[i], xs[j] = xs[j], xs[i] })
			cut := random.IntN(len(xs))
			require.Equal(t, whole, reduce(op, xs[:cut], nil, xs[cut:]))
		}
	}
}

func TestReductionValues(t *testing.T) {
	require.Equal(t, Answer{Value: 1, Count: 3}, reduce(Sum, []float64{1e100, 1}, []float64{-1e100}))
	require.Equal(t, Answer{Value: 1e308, Count: 3}, reduce(Sum, []float64{1e308, 1e308}, []float64{-1e308}))
	require.Equal(t, Answer{Value: 2, Count: 3}, reduce(Mean, []float64{1}, []float64{2, 3}))
	require.Equal(t, Answer{Value: -2, Count: 3}, reduce(Min, []float64{1, -2}, nil, []float64{3}))
	require.Equal(t, Answer{Value: 3, Count: 3}, reduce(Max, []float64{1, -2}, nil, []float64{3}))
	require.Equal(t, Answer{}, reduce(Mean, nil, nil))
	require.True(t, math.IsNaN(reduce(Sum, []float64{math.Inf(1)}, []float64{math.Inf(-1)}).Value))
}
