package coordinator

import (
	"math"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
)

var parcelled = []lp.Change{
	{},
	{Fate: lp.Deleted, Agent: lp.Agent{Species: 300, ID: 1<<53 - 1, At: lp.Point{X: 1, Y: -2}, Z: 3, Next: -1}, From: lp.Point{X: 4, Y: 5}},
	{Fields: []int{}},
	{Fields: []int{0, 200}, Agent: lp.Agent{Next: 1 << 40, Attrs: []lp.Value{
		lp.Float(math.Copysign(0, -1)),
		lp.List(lp.Value{}, lp.Bool(true), lp.Int(-7), lp.Text("蓝莓"), lp.Ref("bee", 9), lp.List(lp.XYZ(0, math.Inf(1), 1e-320))),
	}}},
}

func TestAParcelKeepsEveryBitAndAShortOneIsRefused(t *testing.T) {
	var all []byte
	for _, change := range parcelled {
		all = appendParcel(all, &change)
	}
	var p parcel
	for _, want := range parcelled {
		rest := p.next(all)
		p.open()
		require.NoError(t, p.err)
		require.Equal(t, want, p.Change)
		require.Equal(t, p.raw, appendParcel(nil, &p.Change))
		for length := range len(p.raw) {
			short := append([]byte{byte(length)}, all[1:max(1, length)]...)
			if p.next(short); p.err == nil {
				p.open()
			}
			require.ErrorIs(t, p.err, errParcel)
		}
		all = rest
	}
	require.Empty(t, all)
}

func FuzzParcel(f *testing.F) {
	for _, change := range parcelled {
		f.Add(appendParcel(nil, &change))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		var p, again parcel
		if p.next(data); p.err == nil {
			p.open()
		}
		if p.err != nil {
			return
		}
		written := appendParcel(nil, &p.Change)
		again.next(written)
		again.open()
		require.NoError(t, again.err)
		require.Equal(t, written, appendParcel(nil, &again.Change))
	})
}
