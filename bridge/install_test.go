//go:build unix

package bridge

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/require"
)

func layOut(t *testing.T, files map[string]string) string {
	root := filepath.Join(t.TempDir(), "Program Files 程序")
	for name, text := range files {
		require.NoError(t, os.MkdirAll(filepath.Dir(filepath.Join(root, name)), 0o700))
		require.NoError(t, os.WriteFile(filepath.Join(root, name), []byte(text), 0o700))
	}
	return root
}

func TestTheReleaseLayouts(t *testing.T) {
	const ini = "-vm\r\n./jdk/bin/java\r\n-vmargs\r\n-server\r\n-Xms2G\r\n-Xmx16G\r\n-Xss128m\r\n-XstartOnFirstThread\r\n--add-exports=a/b=c\r\n--enable-preview\r\n"
	for name, layout := range map[string]struct{ top, eclipse, java string }{
		"linux": {"", "", "jdk/bin/java"},
		"macOS": {"Contents/", "Contents/Eclipse/", "Contents/jdk/Contents/Home/bin/java"},
	} {
		root := layOut(t, map[string]string{
			layout.top + "headless/gama-headless.sh": "", layout.java: "", layout.eclipse + "Gama.ini": ini,
			layout.top + "headless/configuration/config.ini": "a=b", layout.top + "headless/configuration/more/bundles.info": "",
			layout.top + "headless/configuration/org.eclipse.osgi/framework.info.1":     "",
			layout.eclipse + "plugins/gama.core_2025.6.4.jar":                           "",
			layout.eclipse + "plugins/org.eclipse.equinox.launcher_1.6.jar":             "",
			layout.eclipse + "plugins/org.eclipse.equinox.launcher.gtk.linux_1.2/a.txt": "",
		})
		for _, given := range []string{root, filepath.Join(root, layout.top, "headless")} {
			i, err := Find(given)
			require.NoError(t, err, name)
			require.Equal(t, "2025.6.4", i.Version)
			dir := filepath.Join(t.TempDir(), "a b")
			cmd, _, err := i.command(dir, StartOptions{Memory: "3g"}, "-socket", "1")
			require.NoError(t, err)
			require.Equal(t, []string{
				filepath.Join(root, layout.java), "-cp", filepath.Join(root, layout.eclipse, "plugins/org.eclipse.equinox.launcher_1.6.jar"),
				"-server", "-Xss128m", "--add-opens=a/b=c", "--enable-preview", "-Xmx3g", "-Djava.awt.headless=true", "-Dfile.encoding=UTF-8", "-Duse_global_preference_store=false",
				"-Dcast_container_contents=true", "-Denable_legacy_logging=false",
				"-XX:+IgnoreUnrecognizedVMOptions", "-XX:+UnlockDiagnosticVMOptions", "-XX:-UseLibmIntrinsic", "-XX:DisableIntrinsic=_dsin,_dcos",
				"-Duser.timezone=UTC", "-Duser.language=en", "-Duser.country=US",
				"org.eclipse.equinox.launcher.Main", "-configuration", dir + "/configuration",
				"-application", "gama.headless.product", "-data", dir + "/workspace", "-socket", "1",
			}, cmd.Args)
			require.FileExists(t, dir+"/configuration/config.ini")
			require.FileExists(t, dir+"/configuration/more/bundles.info")
			require.NoDirExists(t, dir+"/configuration/org.eclipse.osgi")
		}
	}
}

func TestJavaGetsALocaleThatCanSpellEveryPath(t *testing.T) {
	if _, err := exec.LookPath("locale"); err != nil || runtime.GOOS != "linux" {
		t.Skip("needs Linux and its command locale")
	}
	for _, locale := range []string{"C", "xx_YY.UTF-8"} {
		t.Setenv("LC_ALL", locale)
		require.Equal(t, "UTF-8", characterSet(StartOptions{}.environment()), locale)
		require.Equal(t, "UTF-8", characterSet(StartOptions{MachineArithmetic: true}.environment()), locale)
	}
}

func TestATemporaryFolderHasAPathThatGAMAReads(t *testing.T) {
	for name, fit := range map[string]bool{"a b é": true, "a+b": false, "a%20b": false} {
		parent := filepath.Join(t.TempDir(), name)
		require.NoError(t, os.Mkdir(parent, 0o700))
		dir, err := TempDir(parent, "gamapar-test-")
		require.NoError(t, err)
		require.NoError(t, os.Remove(dir))
		require.Equal(t, fit, filepath.Dir(dir) == parent, dir)
	}
}

func TestAWrongGAMAHomeIsAnErrorOfItsOwn(t *testing.T) {
	t.Setenv("GAMA_HOME", t.TempDir())
	_, err := Find("")
	require.ErrorContains(t, err, "GAMA_HOME")
	require.NotErrorIs(t, err, ErrNotFound)
}

func TestAServerThatCannotStartSaysWhy(t *testing.T) {
	for script, message := range map[string]string{
		"echo 'UnsupportedClassVersionError: too old'; exit 3":            "exit status 3; its last output was:\n  UnsupportedClassVersionError: too old",
		"echo 'java.net.BindException: Address already in use'; sleep 60": "is busy, so GAMA could not listen on it",
	} {
		i, err := Find(layOut(t, map[string]string{"headless/gama-headless.sh": "#!/bin/sh\n" + script}))
		require.NoError(t, err)
		_, err = i.Start(t.Context(), StartOptions{})
		require.ErrorContains(t, err, message)
	}
}
