package bridge

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/lp"
)

func (g *gamaLP) Open(ctx context.Context) (m lp.Model, err error) {
	dial := func(ctx context.Context, o Options) (*Client, error) { return Dial(ctx, g.options.Address, o) }
	if server := g.options.Server; server != nil {
		server.loading.Lock()
		defer server.loading.Unlock()
		dial = server.Dial
	}
	g.client, err = dial(ctx, Options{Silence: g.options.Silence, OnEvent: func(e Event) {
		if e.Type == EventWarning {
			g.options.Print("warning: " + e.Text)
		}
	}})
	if err != nil {
		return m, g.lost(err)
	}
	path, err := g.deliver(ctx)
	if err != nil {
		return m, g.lost(err)
	}
	if g.options.Describe {
		description, err := g.client.Describe(ctx, path)
		if err != nil {
			return m, g.loadError(err)
		}
		if err := g.model.CheckTypes(description.typeOf); err != nil {
			return m, err
		}
	}
	load := g.client.send(request{Type: "load", Model: path, Experiment: gamlext.Experiment})
	if err := load.Wait(ctx); err != nil {
		return m, g.loadError(err)
	}
	g.experiment, g.loadOutput = &Experiment{client: g.client, interpreted: g.options.Interpreted}, load.Output
	if err := load.decode(&g.experiment.ID); err != nil {
		return m, err
	}
	opening, err := g.experiment.Send(World, g.protocol.Open().Action, nil)
	if err != nil {
		return m, err
	}
	text, err := g.result(ctx, opening)
	if err != nil {
		return m, err
	}
	if judge := g.options.Arithmetic; judge != nil {
		portable, err := g.experiment.isPortable(ctx)
		if err != nil {
			return m, g.lost(err)
		} else if err := judge(portable); err != nil {
			return m, err
		}
	}
	if m, err = g.protocol.ReadModel(text); err != nil && g.options.Server == nil {
		err = fmt.Errorf("%w; the server may have hidden an error in the first value of a global, which a freshly started GAMA will give", err)
	}
	if err == nil && !m.Serial && !opening.accelerated && g.options.Slower != nil {
		g.options.Slower(g.options.slower())
	}
	return m, err
}

// deliver puts the staged model where the server can read it. The file is named
// by its content, because GAMA remembers the errors of a path.
func (g *gamaLP) deliver(ctx context.Context) (path string, err error) {
	text := g.model.Text()
	name := fmt.Sprintf("gamapar_%.8x.gaml", sha256.Sum256([]byte(text)))
	if g.options.Server != nil {
		g.scratch, err = os.MkdirTemp(g.options.Server.dir, "staged-")
	} else {
		g.scratch, err = TempDir("", "gamapar-staged-")
	}
	if err != nil {
		return "", err
	}
	path = filepath.Join(g.scratch, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil || g.options.Server != nil {
		return path, err
	}
	if _, err := g.client.Download(ctx, path); err == nil {
		return path, nil
	}
	// The server is on another machine, so the file goes into its working folder.
	name = filepath.Base(g.scratch) + "_" + name
	return name, g.client.Upload(ctx, name, text)
}

// loadError points the errors of the staged file at the model's own.
func (g *gamaLP) loadError(err error) error {
	if compile, ok := errors.AsType[*CompileError](err); ok {
		var own []Problem
		for _, p := range compile.Problems {
			if file, line, ok := g.model.Origin(p.Line); ok && (len(own) == 0 || own[len(own)-1] != Problem{file, line, p.Message}) {
				own = append(own, Problem{file, line, p.Message})
			}
		}
		if own != nil {
			return &CompileError{own}
		}
		return fmt.Errorf("in the code that gamapar adds, %w", err)
	}
	if _, ok := errors.AsType[*SimulationError](err); ok {
		return &gamlext.ModelError{Where: "init, while the globals and grids got their first values", Err: err}
	}
	return g.lost(err)
}
