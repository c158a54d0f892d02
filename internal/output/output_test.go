package output

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"testing"

	"github.com/parquet-go/parquet-go"
	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

func TestFloatsRoundTripAndTextStaysText(t *testing.T) {
	r := &coordinator.Result{
		Model: lp.Model{
			Species: []lp.Species{{Name: "bee", Attributes: []string{"note", "x"}}, {Name: "wasp"}},
			Outputs: []string{"=cmd()", "cycle"},
		},
		Agents: []lp.Agent{
			{ID: 1<<53 - 1, At: lp.Point{X: 1.0 / 3, Y: -5e-324}, Attrs: []lp.Value{lp.Text("=1+1"), lp.List(lp.Text("a,\"b"), lp.Ref("wasp", 2))}},
		},
		Globals: []lp.Named{{Name: "odd", Value: lp.Float(math.NaN())}},
		Series:  [][]lp.Value{{lp.Text("'quoted"), lp.Int(-2)}},
	}
	var summary Summary
	summary.Summarise(r, nil, 0)
	dir := t.TempDir()
	require.NoError(t, Write(dir, Options{}, summary, r))
	for name, want := range map[string]string{
		"agents/bee.csv":  "id,x,y,note,x_\n9007199254740991,0.3333333333333333,-5e-324,'=1+1," + `"[""a,\""b"",wasp(2)]"` + "\n",
		"agents/wasp.csv": "id,x,y\n",
		"series.csv":      "cycle,'=cmd(),cycle_\n0,''quoted,-2\n",
	} {
		got, err := os.ReadFile(filepath.Join(dir, name))
		require.NoError(t, err)
		require.Equal(t, want, string(got))
	}
	data, err := os.ReadFile(filepath.Join(dir, SummaryFile))
	require.NoError(t, err)
	var read struct{ Results json.RawMessage }
	require.NoError(t, json.Unmarshal(data, &read))
	require.JSONEq(t, `{"=cmd()": "'quoted", "cycle": -2, "odd": "NaN"}`, string(read.Results))
}

func TestAFailedWriteLeavesNothingThatLooksComplete(t *testing.T) {
	dir := t.TempDir()
	twins := &coordinator.Result{Model: lp.Model{Species: []lp.Species{{Name: "bee"}, {Name: "bee"}}}}
	require.Error(t, Write(dir, Options{}, Summary{}, twins))
	left, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Empty(t, left)
}

func TestParquetAndGeoJSONHaveTheRowsOfTheCSV(t *testing.T) {
	r := &coordinator.Result{
		Model: lp.Model{Species: []lp.Species{{Name: "a/b", Attributes: []string{"note", "size"}}}},
		Agents: []lp.Agent{
			{ID: 1<<53 - 1, At: lp.Point{X: 1.0 / 3, Y: 1e21}, Attrs: []lp.Value{lp.Text("=1"), lp.Int(2)}},
			{ID: 1, Attrs: []lp.Value{lp.List(lp.Int(1)), lp.Float(math.Inf(1))}},
		},
	}
	dir := t.TempDir()
	require.NoError(t, Write(dir, Options{Formats: Formats()}, Summary{}, r))
	type row struct {
		ID   int64   `parquet:"id"`
		X    float64 `parquet:"x"`
		Note string  `parquet:"note"`
		Size float64 `parquet:"size"`
	}
	rows, err := parquet.ReadFile[row](filepath.Join(dir, "agents", "a%2Fb.parquet"))
	require.NoError(t, err)
	require.Equal(t, []row{{1<<53 - 1, 1.0 / 3, "=1", 2}, {1, 0, "[1]", math.Inf(1)}}, rows)

	data, err := os.ReadFile(AgentsPath(dir, "a/b", geoFormat))
	require.NoError(t, err)
	var collection struct{ Features json.RawMessage }
	require.NoError(t, json.Unmarshal(data, &collection))
	require.JSONEq(t, `[
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [0.3333333333333333, 1e21]},
		 "properties": {"id": 9007199254740991, "x": 0.3333333333333333, "y": 1e21, "note": "=1", "size": 2}},
		{"type": "Feature", "geometry": {"type": "Point", "coordinates": [0, 0]}, "properties": {"id": 1, "x": 0, "y": 0, "note": "[1]", "size": null}}
	]`, string(collection.Features))

	require.NoError(t, Write(dir, Options{Overwrite: true}, Summary{}, r))
	require.NoFileExists(t, filepath.Join(dir, seriesParquet), "it would be of the earlier result")
}
