package remote

import (
	"context"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/native"
	"github.com/gamapar/gamapar/lp/pack"
)

type walker struct {
	Steps int `attr:"steps"`
}

func newWalkers(context.Context, []byte, func(string)) (lp.LP, error) {
	m := &native.Model{World: lp.World{Width: 10, Height: 10}}
	walkers := native.NewSpecies[walker](m, lp.Species{Name: "walker", Speed: 1})
	m.Init = func(s *native.Step) { walkers.Create(s, lp.Point{X: 1, Y: 1}, walker{}) }
	m.Cycle = func(w *native.World) {
		walkers.Ask(w, func(s *native.Step, a *native.Agent[walker]) { a.Write(s).Steps++ })
	}
	return native.New(m, 1), nil
}

func TestAnOversizedFrameIsRefusedByItsHeader(t *testing.T) {
	server := httptest.NewServer(Handler(newWalkers))
	defer server.Close()
	dial := func(ctx context.Context) (*websocket.Conn, error) {
		conn, _, err := (&websocket.Dialer{Subprotocols: []string{Protocol}}).DialContext(ctx, "ws"+strings.TrimPrefix(server.URL, "http"), nil) //nolint:bodyclose // the library keeps no body open
		return conn, err
	}
	conn, err := dial(t.Context())
	require.NoError(t, err)
	defer conn.Close()
	// A masked binary frame of 256 MiB and one byte, without its content.
	_, err = conn.NetConn().Write([]byte{0x82, 0xff, 0, 0, 0, 0, 0x10, 0, 0, 1, 0, 0, 0, 0})
	require.NoError(t, err)
	_, _, err = conn.ReadMessage()
	require.True(t, websocket.IsCloseError(err, websocket.CloseMessageTooBig), err)

	next := New(Options{Dial: dial, Job: []byte("walkers"), Silence: time.Minute})
	defer next.Close()
	model, err := next.Open(t.Context())
	require.NoError(t, err)
	require.Equal(t, "walker", model.Species[0].Name)
}

// FuzzFrame reads any bytes as either kind of frame, and gives a request to an LP that is ready to step.
func FuzzFrame(f *testing.F) {
	tiling := lp.Tiling{World: lp.World{Width: 10, Height: 10}, Cols: 2, Rows: 1}
	assign := request{Assign: &lp.Assignment{Partition: lp.Partition{Tiling: tiling, Owner: []int{0, 0}}, LPs: 1, Cycles: 3}}
	for _, frame := range []any{
		assign, request{Collect: true}, request{Save: true}, request{Restore: &lp.Restoration{Done: []int{1, 1}}},
		request{Grant: &lp.Grant{Plan: 2, Changes: []lp.Change{{Agent: lp.Agent{ID: 5, Attrs: []lp.Value{lp.Int(1)}}}}}},
		response{Printed: []string{"hello"}, Agents: []lp.Agent{{Attrs: []lp.Value{lp.XYZ(1, 2, 3)}}}},
	} {
		data, err := pack.Compact(frame)
		require.NoError(f, err)
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		_ = pack.Decode(data, new(response)) // it must only return
		var r request
		if pack.Decode(data, &r) != nil {
			return
		}
		s := session{newLP: newWalkers}
		defer s.close()
		for _, first := range []request{{Open: []byte("walkers")}, assign} {
			require.Empty(t, s.answer(t.Context(), first).Error)
		}
		_, err := pack.Compact(s.answer(t.Context(), r))
		require.NoError(t, err)
	})
}
