//go:build unix

package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// reportData reads what a report's script is given.
func reportData(t *testing.T, dir string, into any) {
	page := readFile(t, dir, "report.html")
	require.NotRegexp(t, `https?://|src=|@import`, page, "it must need no network")
	require.NoError(t, json.Unmarshal([]byte(regexp.MustCompile(`const data = (.*);\n`).FindStringSubmatch(page)[1]), into))
}

func requireSameReportAgain(t *testing.T, dir string) {
	first := readFile(t, dir, "report.html")
	require.NoError(t, os.Remove(filepath.Join(dir, "report.html")))
	status, _, stderr := gamapar("report", dir)
	require.Zero(t, status, stderr)
	require.Equal(t, first, readFile(t, dir, "report.html"))
}

func TestAReportsCommandReproducesItsRun(t *testing.T) {
	dir, out := filepath.Join(t.TempDir(), "it's my 模型"), t.TempDir()
	writeFile(t, dir, "s.toml", "model = 'blueberry'"+tinyField)
	t.Chdir(dir)
	status, _, stderr := gamapar("run", "s.toml", "--engine", "native", "--seed", "-4", "--set", "osmia=0.5", "--out", out)
	require.Zero(t, status, stderr)
	requireSameReportAgain(t, out)
	var data struct{ Command, Digest string }
	reportData(t, out, &data)
	again := startProgram(t, "sh", "-c", `gamapar() { "$0" "$@" --engine native --lps 3; }; `+data.Command, self(t))
	require.Contains(t, again.requireSuccess(t), "digest   "+data.Digest)
}

func TestABatchsReportHasTheSpreadOfEachOutput(t *testing.T) {
	dir := nativeBatch(t, writePlan(t, "scenario = 'flocking'\ncycles = 1\n[[parameters]]\nname = 'birds'\nvalues = [10, 20, 30, 40, 90]\n"+
		"[[parameters]]\nname = 'separation'\nvalues = [2, 1]"), statusDone)
	requireSameReportAgain(t, dir)
	var data struct {
		Outputs []struct {
			Name  string
			Plots json.RawMessage
		}
	}
	reportData(t, dir, &data)
	birds := data.Outputs[len(data.Outputs)-1]
	require.Equal(t, "count_bird", birds.Name)
	require.Contains(t, string(birds.Plots), `{"at":90,"label":"90","spread":[90,90,90,90,90]}]},{"parameter":"separation","boxes":[{"at":1,"label":"1","spread":[10,20,30,40,90]}`)
}

func TestAResultOfFormat1GetsAReport(t *testing.T) {
	dir := stored(t, "result")
	status, _, stderr := gamapar("report", dir)
	require.Zero(t, status, stderr)
	var data struct{ Layers []struct{ Count int } }
	reportData(t, dir, &data)
	require.Equal(t, 10, data.Layers[0].Count)
}

func TestGDALOpensTheAgents(t *testing.T) {
	if _, err := exec.LookPath("ogrinfo"); err != nil {
		t.Skip("needs ogrinfo, of the library by which QGIS reads files")
	}
	dir := t.TempDir()
	status, _, stderr := gamapar(append([]string{"run", "--engine", "native", "--out", dir}, smallField...)...)
	require.Zero(t, status, stderr)
	info, err := exec.Command("ogrinfo", "-so", "-al", filepath.Join(dir, "agents", "bee.geojson")).CombinedOutput()
	require.NoError(t, err)
	require.Regexp(t, `(?s)Geometry: Point\nFeature Count: 100\n.*ENGCRS.*kind: String`, string(info))
}

func TestEveryCommandHasAnExampleAndCompletes(t *testing.T) {
	_, help, _ := gamapar("--help")
	commands := regexp.MustCompile(`(?m)^  ([a-z]+)  +[A-Z]`).FindAllStringSubmatch(help, -1)
	require.Greater(t, len(commands), 10)
	for _, command := range commands {
		if _, help, _ := gamapar(command[1], "--help"); command[1] != "help" {
			require.Regexp(t, "Examples:\n.*gamapar "+command[1], help)
		}
	}
	for line, offer := range map[string]string{"run qu": "quadrants\n", "run --sync l": "lockstep\n", "run pabs --set s": "sensing_radius=\n", "re": "report\t"} {
		_, offers, _ := gamapar(append([]string{"__complete"}, strings.Fields(line)...)...)
		require.Contains(t, offers, offer)
	}
	_, stdout, _ := gamapar("--version")
	require.Equal(t, "gamapar version "+version()+"\n", stdout)
}
