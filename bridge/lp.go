package bridge

import (
	"context"
	"errors"
	"os"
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
	// Arithmetic, if set, is told in Open whether the server computes as it would with
	// [PortableOptions]. Open fails with any error that it returns.
	Arithmetic func(portable bool) error
	// Interpreted has GAMA's own interpreter run the model, even on a server that has gamapar's Java.
	Interpreted bool
	// Slower, if set, is told in Open why a split model will run without gamapar's Java.
	// See [StartOptions.Accelerate].
	Slower func(reason string)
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
	grant              lp.Grant
	call, peek, survey *Call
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
	var peek, survey *Call
	if err == nil && grant.Peek != nil {
		c = g.protocol.Peek(*grant.Peek)
		peek, err = g.experiment.Send(World, c.Action, c.Args)
	}
	if err == nil && grant.Survey {
		c = g.protocol.Survey()
		survey, err = g.experiment.Send(World, c.Action, c.Args)
	}
	if err != nil {
		return err
	}
	select {
	case g.sent <- sentGrant{grant, call, peek, survey}:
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
		if err == nil && sent.survey != nil {
			err = g.readSurvey(ctx, sent.survey, &report)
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

func (g *gamaLP) readSurvey(ctx context.Context, call *Call, report *lp.Report) error {
	text, err := g.result(ctx, call)
	if err == nil {
		report.Survey, err = g.protocol.ReadSurvey(text)
		report.Busy += call.Took
	}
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
