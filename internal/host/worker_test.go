package host

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/lp"
)

// A reader is a station whose runs return the file that their order names.
type reader struct{ files string }

func (reader) LP(context.Context, []byte, func(string)) (lp.LP, error) {
	return nil, errors.ErrUnsupported
}

func (r reader) Run(_ context.Context, name []byte) ([]byte, error) {
	return os.ReadFile(filepath.Join(r.files, string(name)))
}

func (reader) Close() {}

const token = "a-token-of-more-than-twenty-letters"

func write(t *testing.T, path, text string) string {
	require.NoError(t, os.MkdirAll(filepath.Dir(path), 0o700))
	require.NoError(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// serve starts a worker on loopback, in a folder that has nothing else beside it.
func serve(t *testing.T, withToken bool) (h Host, dir string) {
	dir, tokenFile := filepath.Join(t.TempDir(), "worker"), ""
	if withToken {
		tokenFile = write(t, filepath.Join(t.TempDir(), "token"), "\ufeff"+token+"\r\n")
	}
	w := &Worker{Dir: dir, Log: zap.NewNop(), Open: func(files, _, gama string) (Station, Info) { return reader{files}, Info{GAMA: gama} }}
	l, err := w.Listen("127.0.0.1:0", tokenFile)
	require.NoError(t, err)
	served := make(chan error)
	go func() { served <- w.Serve(t.Context(), l) }()
	t.Cleanup(func() { require.NoError(t, <-served) })
	return l.Host, dir
}

func requireRefusal(t *testing.T, err error, message string) {
	t.Helper()
	require.ErrorContains(t, err, message)
	require.ErrorAs(t, err, new(*RefusedError))
}

func TestAWorkerNeedsItsTokenAndACoordinatorItsKey(t *testing.T) {
	h, _ := serve(t, true)
	require.True(t, strings.HasPrefix(h.Worker, "wss://"))
	for _, h.Token = range []string{"", token + "x", token[1:]} {
		_, err := Dial(t.Context(), h, time.Minute)
		requireRefusal(t, err, "the token is missing or wrong")
	}
	h.Token, h.GAMA = token, "/a/program/of/the/coordinator's/choice"
	s, err := Dial(t.Context(), h, time.Minute)
	require.NoError(t, err)
	defer s.Close()
	require.Empty(t, s.GAMA)

	s.Host.Token = "" // knowing a session is not enough
	_, err = s.Run(t.Context(), []byte("file"))
	requireRefusal(t, err, "the token is missing or wrong")

	h.Fingerprint = strings.Repeat("0", 64)
	_, err = Dial(t.Context(), h, time.Minute)
	requireRefusal(t, err, "its fingerprint is not the one in the hosts file")
}

func TestFilesArriveWholeStayInsideAndAreRemoved(t *testing.T) {
	h, dir := serve(t, false)
	s, err := Dial(t.Context(), h, time.Minute)
	require.NoError(t, err)
	root, content := t.TempDir(), "\x00\xff\r\n\x1a"
	path := write(t, filepath.Join(root, "数据", "a b.shp"), content)
	require.NoError(t, s.Send(t.Context(), root, []string{"数据/a b.shp"}))
	got, err := s.Run(t.Context(), []byte("数据/a b.shp"))
	require.NoError(t, err)
	require.Equal(t, content, string(got))

	for _, name := range []string{"../x", "../../../x", "数据/../../x", filepath.Join(filepath.Dir(dir), "x"), "", "x\x00"} {
		requireRefusal(t, s.sendFile(t.Context(), path, name), "the path leaves the worker's folder")
	}
	_, err = s.request(t.Context(), http.MethodPost, runRoute, url.Values{}, strings.NewReader(strings.Repeat("x", maxOrder+1)), maxOrder+1)
	require.Error(t, err)

	s.Close()
	require.Eventually(t, func() bool {
		left, _ := filepath.Glob(filepath.Join(dir, "*"))
		return len(left) == 0
	}, time.Minute, 10*time.Millisecond)
	beside, err := os.ReadDir(filepath.Dir(dir))
	require.NoError(t, err)
	require.Len(t, beside, 1)
}

func TestAWorkerWithoutATokenRefusesWebPages(t *testing.T) {
	h, _ := serve(t, false)
	for _, change := range []func(*http.Request){
		func(r *http.Request) { r.Header.Set("Origin", "http://example.test") },
		func(r *http.Request) { r.Host = "example.test" },
	} {
		r, err := http.NewRequestWithContext(t.Context(), http.MethodGet, "http"+strings.TrimPrefix(h.Worker, "ws")+sessionRoute, nil)
		require.NoError(t, err)
		change(r)
		response, err := http.DefaultClient.Do(r)
		require.NoError(t, err)
		require.NoError(t, response.Body.Close())
		require.Equal(t, http.StatusForbidden, response.StatusCode)
	}
}

func TestTheFolderOfAWorkerThatWasSwitchedOffIsRemoved(t *testing.T) {
	h, dir := serve(t, false)
	old := write(t, filepath.Join(dir, "session-1", "files", "model.gaml"), "model old")
	for range 2 {
		s, err := Dial(t.Context(), h, time.Minute)
		require.NoError(t, err)
		defer s.Close()
	}
	require.NoFileExists(t, old)
	live, err := filepath.Glob(filepath.Join(dir, "session-*"))
	require.NoError(t, err)
	require.Len(t, live, 2)
}

func TestTheHostsFile(t *testing.T) {
	dir, key := t.TempDir(), strings.Repeat("a", 64)
	write(t, filepath.Join(dir, "token"), token)
	read := func(text string) ([]Host, error) { return Read(write(t, filepath.Join(dir, "lab.toml"), text)) }
	hosts, err := read("\ufeff[[hosts]]\r\nssh = 'pc1'\r\nlps = 4\r\n[[hosts]]\r\nlocal = true\r\n" +
		"[[hosts]]\r\nworker = 'wss://pc2:7700'\r\ntoken_file = 'token'\r\nfingerprint = '" + key + "'")
	require.NoError(t, err)
	require.Equal(t, []Host{{SSH: "pc1", LPs: 4}, {}, {Worker: "wss://pc2:7700", Token: token, Fingerprint: key}}, hosts)

	for text, message := range map[string]string{
		"":                                       "there must be from 1 to 1024 entries",
		"format = 2":                             "lab.toml:1: format 2 needs a newer gamapar",
		"[[hosts]]\nssh = '-oProxyCommand=x'":    "lab.toml:2: ssh must be like",
		"[[hosts]]\nshh = 'pc1'":                 `lab.toml:2: unknown key "shh"; the nearest is "ssh"`,
		"[[hosts]]\nworker = 'ws://pc2:7700'":    "lab.toml:2: pc2 is another machine, so it needs wss://",
		"[[hosts]]\nworker = 'wss://pc2:7700'":   "lab.toml:2: wss://pc2:7700 needs the fingerprint",
		"[[hosts]]\nssh='a'\n[[hosts]]\nssh='a'": "lab.toml:3: a is already given on line 1",
	} {
		_, err := read(text)
		require.ErrorContains(t, err, message)
	}
}
