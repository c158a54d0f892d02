package bridge

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"
)

// A request has the fields of every command.
type request struct {
	Type         string      `json:"type"`
	ID           int         `json:"call_id"`
	Model        string      `json:"model,omitempty"`
	Experiment   string      `json:"experiment,omitempty"`
	ExperimentID string      `json:"exp_id,omitempty"`
	Owner        string      `json:"socket_id,omitempty"`
	Parameters   []parameter `json:"parameters,omitempty"`
	Until        string      `json:"until,omitempty"`
	Status       bool        `json:"status,omitempty"`
	Dialog       bool        `json:"dialog,omitempty"`
	Steps        int         `json:"nb_step,omitempty"`
	Sync         bool        `json:"sync,omitempty"`
	Agent        string      `json:"agent,omitempty"`
	Action       string      `json:"action,omitempty"`
	Args         string      `json:"args,omitempty"`
	Interpreted  bool        `json:"interpreted,omitempty"` // only gamapar's Java reads it
	Expr         string      `json:"expr,omitempty"`
	Syntax       bool        `json:"syntax,omitempty"`
	File         string      `json:"file,omitempty"`
	Content      *string     `json:"content,omitempty"`
}

type parameter struct {
	Type  string `json:"type"`
	Name  string `json:"name"`
	Value any    `json:"value"`
}

// A Parameter sets a parameter of an experiment. GAMA ignores one that the
// experiment does not declare; Describe lists those that it does.
type Parameter struct {
	Name  string
	Value any // an int, a float64, a bool or a string
}

// Setup is how to start an experiment.
type Setup struct {
	Parameters []Parameter
	// Until is a GAML condition that ends Play, with an EventEnded. GAMA 2025 takes
	// it up only at the next Reload, and never again answers an experiment that has ended.
	// On GAMA 2026 it may have no effect.
	Until string
	// Status and Dialog ask for those kinds of event too. Reload ignores them.
	Status, Dialog bool
	// AllErrors makes Load see to it that the server reports errors, or else fail with [ErrHidesErrors].
	// The server must see this machine's files. A fresh one is left with an empty experiment.
	AllErrors bool
}

func (s Setup) request(command string) (request, error) {
	r := request{Type: command, Until: s.Until, Status: s.Status, Dialog: s.Dialog}
	for _, p := range s.Parameters {
		gamlType := map[string]string{"int": "int", "float64": "float", "bool": "bool", "string": "string"}[fmt.Sprintf("%T", p.Value)]
		if gamlType == "" {
			return r, fmt.Errorf("parameter %s is a %T; use an int, a float64, a bool or a string", p.Name, p.Value)
		}
		r.Parameters = append(r.Parameters, parameter{gamlType, p.Name, p.Value})
	}
	return r, nil
}

// Load compiles the model at a path on the server, opens one of its experiments
// and runs its init. After a failed compilation GAMA may go on reporting the old
// errors for that path.
func (c *Client) Load(ctx context.Context, model, experiment string, s Setup) (*Experiment, error) {
	r, err := s.request("load")
	if err != nil {
		return nil, err
	}
	r.Model, r.Experiment = model, experiment
	e := &Experiment{client: c}
	check := s.AllErrors && !c.options.reused
	if check {
		err = c.checkReporting(ctx)
	}
	if err == nil {
		err = c.do(ctx, r, &e.ID)
	}
	if err == nil && check { // another client's experiment may have ended meanwhile
		err = c.checkReporting(ctx)
	}
	if err != nil {
		return nil, err
	}
	return e, nil
}

// A Description is what a model declares.
type Description struct {
	Name        string
	Experiments []struct {
		Name       string
		Parameters []Variable
	}
	Species []struct {
		Name      string
		Variables []Variable
		Actions   []struct {
			Name, Type string
			Parameters []Variable
		}
	}
}

func (d Description) typeOf(species, attribute string) string {
	for _, s := range d.Species {
		if i := slices.IndexFunc(s.Variables, func(v Variable) bool { return v.Name == attribute }); s.Name == species && i >= 0 {
			return s.Variables[i].Type
		}
	}
	return ""
}

// A Variable is a name with its GAML type.
type Variable struct{ Name, Type string }

// Describe compiles the model at a path on the server, without running it.
func (c *Client) Describe(ctx context.Context, model string) (d Description, err error) {
	err = c.do(ctx, request{Type: "describe", Model: model}, &d)
	return d, err
}

// Validate checks GAML statements, and returns a *CompileError if they are wrong.
func (c *Client) Validate(ctx context.Context, gaml string, syntaxOnly bool) error {
	return c.do(ctx, request{Type: "validate", Expr: gaml, Syntax: syntaxOnly}, nil)
}

// Upload writes a text file on the server. Its folder must exist.
func (c *Client) Upload(ctx context.Context, path, text string) error {
	return c.do(ctx, request{Type: "upload", File: path, Content: &text}, nil)
}

// Download reads a text file on the server. GAMA 2025 ends its last line with "\n".
func (c *Client) Download(ctx context.Context, path string) (text string, err error) {
	err = c.do(ctx, request{Type: "download", File: path}, &text)
	return text, err
}

// Exit ends the server's process.
func (c *Client) Exit(ctx context.Context) error {
	if err := c.Err(); err != nil {
		return err
	}
	err := c.do(ctx, request{Type: "exit"}, nil)
	if _, gone := errors.AsType[*ConnectionError](err); gone && !errors.Is(err, ErrSilent) {
		return nil // it exits before it replies
	}
	return err
}

// An Experiment is a loaded simulation.
type Experiment struct {
	ID     string
	client *Client

	interpreted bool // see LPOptions
}

func (e *Experiment) do(ctx context.Context, r request, result any) error {
	r.ExperimentID = e.ID
	return e.client.do(ctx, r, result)
}

// Step runs n cycles and waits for them. GAMA drops a connection whose command takes
// longer than about 90 seconds, unless [Installation.Start] started it on a JDK.
func (e *Experiment) Step(ctx context.Context, n int) error { return e.steps(ctx, "step", n) }

// StepBack undoes n cycles of an experiment that records its steps.
func (e *Experiment) StepBack(ctx context.Context, n int) error { return e.steps(ctx, "stepBack", n) }

func (e *Experiment) steps(ctx context.Context, command string, n int) error {
	if n <= 0 {
		return nil // GAMA would take one
	}
	return e.do(ctx, request{Type: command, Steps: n, Sync: true}, nil)
}

// Play starts the simulation and returns at once. While it plays, GAMA drops a command
// that arrives just as a cycle ends, so give any but Pause a deadline.
func (e *Experiment) Play(ctx context.Context) error { return e.do(ctx, request{Type: "play"}, nil) }

// Pause pauses the simulation. It asks again, ever more slowly, until GAMA answers.
func (e *Experiment) Pause(ctx context.Context) error {
	for patience := time.Second; ctx.Err() == nil; patience *= 2 {
		call := e.client.send(request{Type: "pause", ExperimentID: e.ID})
		select {
		case <-call.done:
			return call.err
		case <-ctx.Done():
		case <-time.After(patience):
		}
		e.client.forget(call)
	}
	return context.Cause(ctx)
}

// Stop disposes of the experiment.
func (e *Experiment) Stop(ctx context.Context) error { return e.do(ctx, request{Type: "stop"}, nil) }

// Reload starts the simulation again.
func (e *Experiment) Reload(ctx context.Context, s Setup) error {
	r, err := s.request("reload")
	if err != nil {
		return err
	}
	return e.do(ctx, r, nil)
}

// Evaluate computes a GAML expression and decodes its value, as JSON, into
// result. GAMA rounds floats to 8 decimals; ask for string(x) to get every bit.
func (e *Experiment) Evaluate(ctx context.Context, expression string, result any) error {
	return e.do(ctx, request{Type: "expression", Expr: expression}, result)
}

// World is the agent that has a model's global actions.
const World = "simulation[0]"

// Ask runs an action of an agent and returns the lines that it wrote; GAMA drops
// the action's own result. args is nil, or marshals to a JSON object.
func (e *Experiment) Ask(ctx context.Context, agent, action string, args any) ([]string, error) {
	call, err := e.Send(agent, action, args)
	if err == nil {
		err = call.Wait(ctx)
	}
	if err != nil {
		return nil, err
	}
	return call.Output, nil
}

// encodedArgs are those of a grant. json.Marshal would scan their JSON again, which takes longer than writing it.
type encodedArgs interface{ CompactJSON() ([]byte, error) }

// Send is Ask without the wait, so that the next command can be on its way while
// this one runs.
func (e *Experiment) Send(agent, action string, args any) (*Call, error) {
	var encoded []byte
	var err error
	if own, ok := args.(encodedArgs); ok {
		encoded, err = own.CompactJSON()
	} else if encoded = []byte("{}"); args != nil {
		encoded, err = json.Marshal(args)
	}
	if err != nil {
		return nil, fmt.Errorf("arguments of %s: %w", action, err)
	}
	return e.client.send(request{Type: "ask", ExperimentID: e.ID, Agent: agent, Action: action, Args: string(encoded), Interpreted: e.interpreted}), nil
}
