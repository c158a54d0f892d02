//go:build unix

package bridge

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/stretchr/testify/require"
)

func release(t *testing.T, version string, more ...string) Installation {
	files := map[string]string{
		"headless/gama-headless.sh": "", "headless/configuration/config.ini": "", "Gama.ini": "-vmargs\n-server\n", "jdk/bin/java": "",
		"plugins/gama.core_" + version + ".jar": "", "plugins/org.eclipse.equinox.launcher_1.6.jar": "",
	}
	for _, name := range more {
		files[name] = ""
	}
	i, err := Find(layOut(t, files))
	require.NoError(t, err)
	return i
}

func isOurs(arg string) bool { return strings.HasPrefix(arg, "-Dgamapar.") }

func TestJavaIsAddedOnlyWhereItFits(t *testing.T) {
	home := t.TempDir()
	t.Setenv("HOME", home)
	t.Setenv("XDG_CACHE_HOME", "")
	for hindrance, i := range map[string]Installation{
		"written for GAMA 2025.06.4": release(t, "2026.6.1", "jdk/bin/javac"),
		"has no compiler":            release(t, "2025.6.4"),
	} {
		cmd, got, err := i.command(t.TempDir(), StartOptions{Accelerate: true})
		require.NoError(t, err)
		require.Contains(t, got, hindrance)
		require.False(t, slices.ContainsFunc(cmd.Args, isOurs))
	}

	i, dir := release(t, "2025.6.4.202506301200", "jdk/bin/javac"), t.TempDir()
	cmd, _, err := i.command(t.TempDir(), StartOptions{})
	require.NoError(t, err)
	require.False(t, slices.ContainsFunc(cmd.Args, isOurs))

	cmd, hindrance, err := i.command(dir, StartOptions{Accelerate: true})
	require.NoError(t, err)
	require.Empty(t, hindrance)
	at := slices.IndexFunc(cmd.Args, isOurs)
	require.Equal(t, "-Dgamapar.sources="+filepath.Join(dir, "java"), cmd.Args[at])
	require.True(t, strings.HasPrefix(cmd.Args[at+1], "-Dgamapar.classes="+home), cmd.Args[at+1])
	require.Equal(t, filepath.Join(dir, "Patient.java"), cmd.Args[at+2])
	require.FileExists(t, filepath.Join(dir, "java", "Asks.java"))

	t.Setenv("HOME", "") // so there is no cache
	cmd, hindrance, err = i.command(t.TempDir(), StartOptions{Accelerate: true})
	require.NoError(t, err)
	require.Empty(t, hindrance)
	require.Len(t, slices.DeleteFunc(cmd.Args, func(arg string) bool { return !isOurs(arg) }), 1)
}

func TestTheLauncherIsOneFileThatStartsWithPatient(t *testing.T) {
	before, after, _ := strings.Cut(launcherSource(), "public class Patient")
	require.Contains(t, before, "import javax.tools.ToolProvider;")
	require.NotRegexp(t, regexp.MustCompile(`(?m)^class `), before)
	require.NotContains(t, after, "\nimport ")
	require.Contains(t, after, "\nclass Loader ")
}

func TestCompiledClassesAreNamedByAllThatMadeThem(t *testing.T) {
	sources, core := fstest.MapFS{"java/A.java": {Data: []byte("a")}}, filepath.Join(t.TempDir(), "core.jar")
	require.NoError(t, os.WriteFile(core, nil, 0o600))
	names := []string{classesName(sources, core)}
	require.Equal(t, names[0], classesName(sources, core))

	require.NoError(t, os.Chtimes(core, time.Time{}, time.Unix(1, 0)))
	names = append(names, classesName(sources, core))
	sources["java/A.java"].Data = []byte("b")
	names = append(names, classesName(sources, core))
	require.Len(t, slices.Compact(slices.Sorted(slices.Values(names))), 3)
}

func TestAFailureToLoadBecomesAReason(t *testing.T) {
	for outcome, want := range map[string]string{
		"": "",
		"java.lang.LinkageError: Asks.java:3: error: cannot find symbol\nimport x;": "gamapar's Java does not fit this GAMA (java.lang.LinkageError: Asks.java:3: error: cannot find symbol)",
	} {
		s := &Server{dir: layOut(t, map[string]string{"java/outcome": outcome})}
		got, err := s.awaitJava(t.Context())
		require.NoError(t, err)
		require.Equal(t, want, got)
	}
	ended := &Server{dir: t.TempDir(), exited: make(chan struct{})}
	close(ended.exited)
	_, err := ended.awaitJava(t.Context())
	require.ErrorContains(t, err, "while starting")
}

func TestTheLastLineMayComeInTheReply(t *testing.T) {
	for content, want := range map[string][]string{`""`: {"said"}, `"['\u005c\u0022\u000a']"`: {"said", "['\\\"\n']"}} {
		call := &Call{id: 1, command: "ask", Output: []string{"said"}, done: make(chan struct{})}
		(&Client{pending: []*Call{call}}).reply(message{Type: "CommandExecutedSuccessfully", Call: 1, Content: json.RawMessage(content)})
		require.NoError(t, call.Wait(t.Context()))
		require.Equal(t, want, call.Output)
		require.Equal(t, len(want) > 1, call.accelerated)
	}
}
