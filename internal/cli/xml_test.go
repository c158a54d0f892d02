//go:build unix

package cli

import (
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

// epidemic is the example, made small, with Chinese names.
func epidemic(t *testing.T) string {
	return strings.NewReplacer("2000", "60", ">100<", ">15<", "person", "人", "recovered", "康复").Replace(readFile(t, "../../scenarios/machines/epidemic.xml"))
}

func digestOf(t *testing.T, args ...string) string {
	status, stdout, stderr := gamapar(append(args, "--out", t.TempDir())...)
	require.Zero(t, status, stderr)
	return regexp.MustCompile(`digest +(\w{64})`).FindStringSubmatch(stdout)[1]
}

func TestAnXMLModelReadsTheSameInEveryEncoding(t *testing.T) {
	dir, text := filepath.Join(t.TempDir(), "my 模型"), epidemic(t)
	path, out := filepath.Join(dir, "流行病.XML"), t.TempDir()
	writeFile(t, dir, filepath.Base(path), text)
	status, _, stderr := gamapar("run", path, "--out", out)
	require.Zero(t, status, stderr)
	require.Regexp(t, `^id,x,y,caught_from,caught_on,state,stateCount\n1,[\d.]+,[\d.]+,-1,-1,康复,192\n`, readFile(t, out, "agents", "人.csv"))
	require.Contains(t, readFile(t, out, "series.csv"), "cycle,人_susceptible,人_exposed,人_infectious,人_康复\n0,")

	want := digestOf(t, "run", path, "--lps", "1")
	for _, c := range []struct {
		declared string
		encoding encoding.Encoding
	}{
		{"UTF-8", unicode.UTF8BOM}, {"GBK", unicode.UTF8BOM}, {"GBK", simplifiedchinese.GBK}, {"gb2312", simplifiedchinese.GBK},
		{"UTF-16", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)}, {"UTF-8", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
	} {
		saved, err := c.encoding.NewEncoder().String(strings.NewReplacer("UTF-8", c.declared, "\n", "\r\n").Replace(text))
		require.NoError(t, err)
		writeFile(t, dir, filepath.Base(path), saved)
		require.Equal(t, want, digestOf(t, "run", path, "--lps", "4"), c)
	}
}

func TestAnXMLModelRunsFromAScenarioOnAWorkerAndInABatch(t *testing.T) {
	plan := writePlan(t, "scenario = 'e.xml'\n[[parameters]]\nname = 'risk'\nvalues = [0.5]")
	dir := filepath.Dir(plan)
	writeFile(t, dir, "e.xml", epidemic(t))
	batch := nativeBatch(t, plan, statusDone)
	require.Equal(t, []string{"200"}, column(t, batch, "cycles"))
	writeFile(t, dir, "s.toml", "model = 'e.xml'\nseed = "+column(t, batch, "seed")[0]+"\n[[parameters]]\nname = 'risk'\nvalue = 0.5")
	worker := start(t, "worker", "-q", "--listen", "127.0.0.1:0").await(t, "listening on (.*)")
	require.Equal(t, column(t, batch, "digest")[0], digestOf(t, "run", filepath.Join(dir, "s.toml"), "--worker", worker, "--checkpoint-every", "9"))
}

func TestCheckNamesTheLinesOfAnXMLModel(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "e.xml", strings.Replace(epidemic(t), "<nextState>exposed", "<nextState>exposd", 1))
	status, _, stderr := gamapar("check", filepath.Join(dir, "e.xml"))
	require.Equal(t, statusBadInput, status)
	require.Contains(t, stderr, `e.xml:49: unknown state "exposd"; the nearest is "exposed"`)
}

func TestQuadrantsIsBuiltIn(t *testing.T) {
	status, stdout, stderr := gamapar("run", "quadrants", "--cycles", "2", "--out", t.TempDir())
	require.Zero(t, status, stderr)
	require.Contains(t, stdout, "400 dot")
	status, _, stderr = gamapar("run", "quadrants", "--sync", "btb")
	require.Equal(t, statusBadInput, status)
	require.Contains(t, stderr, "a state-machine model cannot")
}
