package bridge

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gamapar/gamapar/gamlext"
	"github.com/gamapar/gamapar/lp"
)

// LPOptions configure an LP on GAMA.
type LPOptions struct {
	// Address is that of a running server. It is ignored if Server is set.
	Address string
	// Server is one that this process started. The LP does not close it.
	Server  *Server
	Silence time.Duration // see Options
	// Describe makes Open check the model's types with GAMA, which compiles it twice.
	Describe bool
	// Print receives each line that the model writes, and GAMA's warnings.
	Print func(line string)
}

// NewLP returns an LP that runs a staged model on a GAMA server. It connects in Open.
func NewLP(model *gamlext.Staged, o LPOptions) lp.LP {
	if o.Print == nil {
		o.Print = func(string) {}
	}
	return &gamaLP{model: model, options: o, protocol: model.NewProtocol(), sent: make(chan sentGrant, lp.MaxGrants)}
}

type gamaLP struct {
	model    *gamlext.Staged
	options  LPOptions
	protocol *gamlext.Protocol

	client     *Client
	experiment *Experiment
	scratch    string   // the folder of the staged file, if this LP made one
	loadOutput []string // which every LP has, and only the first prints
	sent       chan sentGrant
}

type sentGrant struct {
	grant      lp.Grant
	call, peek *Call
}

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
	g.experiment, g.loadOutput = &Experiment{client: g.client}, load.Output
	if err := load.decode(&g.experiment.ID); err != nil {
		return m, err
	}
	text, err := g.ask(ctx, g.protocol.Open())
	if err != nil {
		return m, err
	}
	return g.protocol.ReadModel(text)
}

// deliver puts the staged model where the server can read it. The file is named
// by its content, because GAMA remembers the errors of a path.
func (g *gamaLP) deliver(ctx context.Context) (path string, err error) {
	text := g.model.Text()
	name := fmt.Sprintf("gamapar_%.8x.gaml", sha256.Sum256([]byte(text)))
	if g.options.Server != nil {
		g.scratch, err = os.MkdirTemp(g.options.Server.dir, "staged-")
	} else {
		g.scratch, err = os.MkdirTemp("", "gamapar-staged-")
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

func (g *gamaLP) lost(err error) error { return g.options.Server.lost(err) }

func (g *gamaLP) ask(ctx context.Context, c gamlext.Call) (string, error) {
	call, err := g.experiment.Send(World, c.Action, c.Args)
	if err != nil {
		return "", err
	}
	return g.result(ctx, call)
}

// result waits for an action, prints what the model wrote, and returns the last line.
func (g *gamaLP) result(ctx context.Context, call *Call) (string, error) {
	if err := call.Wait(ctx); err != nil {
		return "", g.explain(ctx, err)
	}
	last := len(call.Output) - 1
	if last < 0 {
		return "", errors.New("GAMA sent no result; turn on its preference \"Send console outputs to clients\"")
	}
	for _, line := range call.Output[:last] {
		g.options.Print(line)
	}
	return call.Output[last], nil
}

// explain adds to an error where in the model it arose.
func (g *gamaLP) explain(ctx context.Context, err error) error {
	if refusal, ok := errors.AsType[*CommandError](err); ok {
		// A server that has run other experiments may give the reason only in its reply.
		err = &SimulationError{Message: refusal.Message}
	} else if _, ok := errors.AsType[*SimulationError](err); !ok {
		return g.lost(err)
	}
	if lines, failed := g.experiment.Ask(ctx, World, g.protocol.Diagnose().Action, nil); failed == nil && len(lines) == 1 {
		return g.protocol.Explain(lines[0], err)
	}
	if strings.Contains(err.Error(), "does not exist") || strings.Contains(err.Error(), "Unable to find") {
		return &gamlext.ModelError{Where: "init", Err: errors.New("GAMA could not create the simulation and gave no reason; a freshly started GAMA will give one")}
	}
	return err
}

func (g *gamaLP) Assign(ctx context.Context, a lp.Assignment) (lp.Start, error) {
	if a.Self == 0 && !a.Resumed {
		for _, line := range g.loadOutput {
			g.options.Print(line)
		}
	}
	text, err := g.ask(ctx, g.protocol.Assign(a))
	if err != nil {
		return lp.Start{}, err
	}
	return g.protocol.ReadStart(text)
}

func (g *gamaLP) Grant(_ context.Context, grant lp.Grant) error {
	c := g.protocol.Grant(grant)
	call, err := g.experiment.Send(World, c.Action, c.Args)
	var peek *Call
	if err == nil && grant.Peek != nil {
		c = g.protocol.Peek(*grant.Peek)
		peek, err = g.experiment.Send(World, c.Action, c.Args)
	}
	if err != nil {
		return err
	}
	select {
	case g.sent <- sentGrant{grant, call, peek}:
		return nil
	default:
		return errors.New("too many grants are waiting for their reports")
	}
}

func (g *gamaLP) Report(ctx context.Context) (lp.Report, error) {
	select {
	case sent := <-g.sent:
		text, err := g.result(ctx, sent.call)
		if err != nil {
			return lp.Report{}, err
		}
		report, err := g.protocol.ReadReport(sent.grant, text)
		if report.Busy = sent.call.Took; err == nil && sent.peek != nil {
			err = g.readSample(ctx, sent.peek, &report)
		}
		return report, err
	case <-g.client.Done():
		return lp.Report{}, g.lost(g.client.Err())
	case <-ctx.Done():
		return lp.Report{}, context.Cause(ctx)
	}
}

func (g *gamaLP) readSample(ctx context.Context, call *Call, report *lp.Report) error {
	text, err := g.result(ctx, call)
	if err != nil {
		return err
	}
	sample, err := g.protocol.ReadSample(text)
	sample.Took, report.Sample, report.Busy = call.Took, &sample, report.Busy+call.Took
	return err
}

func (g *gamaLP) Save(ctx context.Context) (lp.Snapshot, error) {
	snapshot, calls := g.protocol.Save()
	err := fetch(ctx, g, calls, g.protocol.ReadSnapshot, &snapshot)
	return snapshot, err
}

func (g *gamaLP) Restore(ctx context.Context, r lp.Restoration) error {
	call, err := g.protocol.Restore(r)
	if err == nil {
		_, err = g.ask(ctx, call)
	}
	return err
}

func (g *gamaLP) Collect(ctx context.Context) (state lp.State, err error) {
	err = fetch(ctx, g, g.protocol.Collect(), g.protocol.ReadState, &state)
	return state, err
}

// fetch makes calls, and reads the result of each into one whole.
func fetch[T any](ctx context.Context, g *gamaLP, calls []gamlext.Call, read func(gamlext.Call, string, *T) error, whole *T) error {
	for _, call := range calls {
		text, err := g.ask(ctx, call)
		if err == nil {
			err = read(call, text, whole)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (g *gamaLP) Close() error {
	var err error
	if g.client != nil {
		err = g.client.Close()
	}
	if g.scratch != "" {
		err = errors.Join(err, os.RemoveAll(g.scratch))
	}
	return err
}
