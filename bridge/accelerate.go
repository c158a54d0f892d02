package bridge

import (
	"context"
	"crypto/sha256"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// acceleratedVersion is the GAMA whose interpreter the folder java follows. Another may
// compile it and yet behave otherwise, so it is not tried.
const acceleratedVersion = "2025.6.4"

var (
	//go:embed Patient.java
	patient string
	//go:embed Loader.java
	loader string
	//go:embed java/*.java
	javaSources embed.FS
)

// launcherSource returns Patient and Loader as one file, which is all that Java 21 runs from source.
func launcherSource() string {
	var imports, rest strings.Builder
	for line := range strings.Lines(patient + loader) {
		if strings.HasPrefix(line, "import ") {
			imports.WriteString(line)
		} else {
			rest.WriteString(line)
		}
	}
	return imports.String() + rest.String()
}

// CanAccelerate says why a server of this installation cannot have gamapar's Java, if that is known before it starts.
func (i Installation) CanAccelerate() error {
	java, err := i.Java()
	switch {
	case i.Version != acceleratedVersion:
		return errors.New("gamapar's Java is written for GAMA 2025.06.4")
	case err == nil && !compiles(java):
		return errors.New(`GAMA's Java has no compiler; get the release "with JDK"`)
	}
	return err
}

// accelerate puts the folder java in a server's folder, and returns the options that have it loaded,
// or else the reason why it cannot be.
func (i Installation) accelerate(dir, java string) (options []string, hindrance string) {
	if err := i.CanAccelerate(); err != nil {
		return nil, err.Error()
	}
	if err := os.CopyFS(dir, javaSources); err != nil {
		return nil, err.Error()
	}
	options = []string{"-Dgamapar.sources=" + filepath.Join(dir, "java")}
	if cache, err := os.UserCacheDir(); err == nil && os.MkdirAll(filepath.Join(cache, "gamapar"), 0o700) == nil {
		options = append(options, "-Dgamapar.classes="+filepath.Join(cache, "gamapar", classesName(javaSources, i.Plugin("gama.core"), java)))
	}
	return options, ""
}

// classesName names the compiled classes by their sources, and by the files that they were compiled with.
func classesName(sources fs.FS, with ...string) string {
	sum := sha256.New()
	names, _ := fs.Glob(sources, "java/*.java")
	for _, name := range names {
		text, _ := fs.ReadFile(sources, name)
		fmt.Fprintf(sum, "%s %q\n", name, text)
	}
	for _, path := range with {
		if target, err := filepath.EvalSymlinks(path); err == nil {
			path = target
		}
		if info, err := os.Stat(path); err == nil {
			fmt.Fprintf(sum, "%q %d %d\n", path, info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprintf("classes-%.12x", sum.Sum(nil))
}

// awaitJava waits until Loader has said how it went, and returns the reason for a failure.
func (s *Server) awaitJava(ctx context.Context) (hindrance string, err error) {
	for {
		if outcome, err := os.ReadFile(filepath.Join(s.dir, "java", "outcome")); err == nil {
			if first, _, _ := strings.Cut(string(outcome), "\n"); first != "" {
				return "gamapar's Java does not fit this GAMA (" + strings.TrimSpace(first) + ")", nil
			}
			return "", nil
		}
		if strings.Contains(s.output.String(), "gamapar cannot reach into the server") {
			return "gamapar's Java cannot reach this GAMA's server", nil
		}
		if err := s.pause(ctx, 20*time.Millisecond); err != nil {
			return "", err
		}
	}
}

// slower says why a server answered an LP by its own interpreter.
func (o LPOptions) slower() string {
	switch {
	case o.Interpreted:
	case o.Server == nil:
		return "gamapar's Java runs only in a GAMA that gamapar starts; name GAMA's folder in place of its address"
	case o.Server.hindrance != "":
		return o.Server.hindrance
	}
	return "gamapar's Java is turned off"
}
