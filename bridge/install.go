package bridge

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
)

// ErrNotFound means that Find was given no folder and found no GAMA.
var ErrNotFound = errors.New("GAMA was not found")

// An Installation is a GAMA release on this machine.
type Installation struct {
	// Dir is the folder that has "headless" in it.
	Dir string
	// Version is like "2025.6.4", or empty if the folder does not show it.
	Version string

	eclipse string // the folder with "plugins" and Gama.ini
}

// Find returns the installation in dir. If dir is empty it tries GAMA_HOME, and
// if that is not set, the [UserFolder] and the places where GAMA's installers put it.
func Find(dir string) (Installation, error) {
	if dir != "" {
		return inspect(dir)
	}
	if home := os.Getenv("GAMA_HOME"); home != "" {
		i, err := inspect(home)
		if err != nil {
			return i, fmt.Errorf("GAMA_HOME: %w", err)
		}
		return i, nil
	}
	for _, dir := range append([]string{UserFolder()}, usualFolders()...) {
		if i, err := inspect(dir); err == nil {
			return i, nil
		}
	}
	return Installation{}, ErrNotFound
}

// UserFolder is where gamapar installs GAMA.
func UserFolder() string {
	home, _ := os.UserHomeDir()
	return filepath.Join(home, ".gamapar", "gama")
}

func usualFolders() []string {
	home, _ := os.UserHomeDir()
	switch runtime.GOOS {
	case "windows":
		return []string{
			filepath.Join(os.Getenv("ProgramFiles"), "Gama"),
			filepath.Join(os.Getenv("LOCALAPPDATA"), "Programs", "Gama"),
		}
	case "darwin":
		return []string{"/Applications/Gama.app", filepath.Join(home, "Applications", "Gama.app")}
	default:
		return []string{"/opt/gama-platform"}
	}
}

// inspect accepts the installation's folder, a macOS bundle, or "headless" itself.
func inspect(given string) (Installation, error) {
	dir, err := filepath.Abs(given)
	if err != nil {
		return Installation{}, err
	}
	for _, dir := range []string{dir, filepath.Join(dir, "Contents"), filepath.Dir(dir)} {
		i := Installation{Dir: dir, eclipse: dir}
		if !exists(i.script()) || !exists(given) {
			continue
		}
		if mac := filepath.Join(dir, "Eclipse"); exists(mac) {
			i.eclipse = mac
		}
		if core := i.Plugin("gama.core"); core != "" {
			_, version, _ := strings.Cut(strings.TrimSuffix(filepath.Base(core), ".jar"), "_")
			parts := strings.Split(version, ".") // a fourth is the time of the build
			i.Version = strings.Join(parts[:min(3, len(parts))], ".")
		}
		return i, nil
	}
	return Installation{}, fmt.Errorf("%s is not a GAMA installation: it has no %s", given, Installation{}.script())
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func (i Installation) script() string {
	if runtime.GOOS == "windows" {
		return filepath.Join(i.Dir, "headless", "gama-headless.bat")
	}
	return filepath.Join(i.Dir, "headless", "gama-headless.sh")
}

// Plugin returns the jar or folder of a plug-in such as "gama.library", or "".
func (i Installation) Plugin(name string) string {
	plugins := filepath.Join(i.eclipse, "plugins")
	entries, _ := os.ReadDir(plugins)
	for _, entry := range slices.Backward(entries) {
		if strings.HasPrefix(entry.Name(), name+"_") {
			return filepath.Join(plugins, entry.Name())
		}
	}
	return ""
}

// Java returns the Java that GAMA runs on: its own, JAVA_HOME's, or the PATH's.
func (i Installation) Java() (string, error) {
	homes := []string{filepath.Join(i.Dir, "jdk"), filepath.Join(i.Dir, "jdk", "Contents", "Home")}
	if home := os.Getenv("JAVA_HOME"); home != "" {
		homes = append(homes, home)
	}
	for _, home := range homes {
		if java, err := exec.LookPath(filepath.Join(home, "bin", "java")); err == nil {
			return java, nil
		}
	}
	java, err := exec.LookPath("java")
	if err != nil {
		return "", fmt.Errorf("GAMA in %s comes without Java and none is installed; get the release \"with JDK\", or set JAVA_HOME", i.Dir)
	}
	return java, nil
}

// command returns what starts a server. It is the Java command of GAMA's own
// launcher script, which is not used itself because it splits paths at spaces
// and lets Gama.ini override the memory asked for. A folder with another layout
// is left to its script. The hindrance says why it cannot do as o.Accelerate asks.
func (i Installation) command(dir string, o StartOptions, serverArgs ...string) (cmd *exec.Cmd, hindrance string, err error) {
	launcher, workspace := i.Plugin("org.eclipse.equinox.launcher"), filepath.Join(dir, "workspace")
	ini, err := os.ReadFile(filepath.Join(i.eclipse, "Gama.ini"))
	if launcher == "" || err != nil {
		cmd := exec.Command(i.script(), append([]string{"-ws", workspace, "-m", o.Memory}, serverArgs...)...)
		options := append([]string{os.Getenv("JAVA_TOOL_OPTIONS")}, o.arithmetic()...)
		cmd.Env = append(o.environment(), "JAVA_TOOL_OPTIONS="+strings.Join(options, " "))
		return cmd, "this GAMA's folder has no launcher or no Gama.ini, so its script starts it", nil
	}
	java, err := i.Java()
	if err != nil {
		return nil, "", err
	}
	var accelerating []string
	if o.Accelerate {
		accelerating, hindrance = i.accelerate(dir, java)
	}
	main := "org.eclipse.equinox.launcher.Main"
	if compiles(java) {
		main = filepath.Join(dir, "Patient.java")
		if err := os.WriteFile(main, []byte(launcherSource()), 0o600); err != nil {
			return nil, "", err
		}
	}
	configuration := filepath.Join(dir, "configuration")
	if err := i.copyConfiguration(configuration); err != nil {
		return nil, "", fmt.Errorf("copying its headless/configuration: %w", err)
	}
	cmd = exec.Command(java, slices.Concat(
		[]string{"-cp", launcher},
		javaArgs(string(ini), o),
		accelerating,
		[]string{main, "-configuration", configuration, "-application", "gama.headless.product", "-data", workspace},
		i.aliasArgs(dir),
		serverArgs,
	)...)
	cmd.Env = o.environment()
	return cmd, hindrance, nil
}

// compiles reports whether a Java can run a source file, as that of a release "with JDK" can.
func compiles(java string) bool {
	java, err := filepath.EvalSymlinks(java)
	if err == nil {
		_, err = exec.LookPath(filepath.Join(filepath.Dir(java), "javac"))
	}
	return err == nil
}

// javaArgs returns the options of Gama.ini from "-server" on, less the heap's size.
func javaArgs(ini string, o StartOptions) []string {
	args := strings.Fields(ini)
	args = args[max(slices.Index(args, "-server"), slices.Index(args, "-vmargs")+1):]
	args = slices.DeleteFunc(args, func(arg string) bool {
		return strings.HasPrefix(arg, "-Xms") || strings.HasPrefix(arg, "-Xmx") || arg == "-XstartOnFirstThread"
	})
	for i, arg := range args {
		// Java refuses to run a source file with --add-exports beside --enable-preview, which
		// GAMA 2026 has. To open a package is also to export it.
		if rest, ok := strings.CutPrefix(arg, "--add-exports"); ok {
			args[i] = "--add-opens" + rest
		}
	}
	if o.Clients > 0 {
		args = append(args, fmt.Sprint("-XX:ActiveProcessorCount=", o.workers()))
	}
	return slices.Concat(args, []string{
		"-Xmx" + o.Memory, "-Djava.awt.headless=true", "-Dfile.encoding=UTF-8",
		// The desktop's preferences, such as its tolerance for points, would change results.
		"-Duse_global_preference_store=false",
		// GAMA 2026 would let a list<float> hold ints, and log every message.
		"-Dcast_container_contents=true", "-Denable_legacy_logging=false",
	}, o.arithmetic(), o.JavaArgs)
}
