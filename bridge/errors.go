package bridge

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A CompileError lists what GAMA found wrong with some GAML.
type CompileError struct {
	Problems []Problem
}

// A Problem is one compilation error. Line is 0 when GAMA gives none.
type Problem struct {
	File    string
	Line    int
	Message string
}

func (p Problem) String() string {
	if p.Line == 0 {
		return p.File + ": " + p.Message
	}
	return fmt.Sprintf("%s:%d: %s", p.File, p.Line, p.Message)
}

func (e *CompileError) Error() string {
	text := "the model does not compile:"
	for _, p := range e.Problems {
		text += "\n  " + p.String()
	}
	return text
}

// A SimulationError is an error raised while GAML was running.
type SimulationError struct {
	Message string
	Stack   []string // of Java calls
}

func (e *SimulationError) Error() string { return e.Message }

// A CommandError is any other refusal by the server.
type CommandError struct {
	Command string
	Type    string // of the reply, such as "UnableToExecuteRequest"
	Message string
}

func (e *CommandError) Error() string {
	return fmt.Sprintf("GAMA refused %q: %s", e.Command, e.Message)
}

// A ConnectionError means that the server is out of reach. GAMA disposes of a
// connection's experiments when it closes.
type ConnectionError struct {
	Address string
	Err     error
}

func (e *ConnectionError) Error() string { return fmt.Sprintf("GAMA at %s: %v", e.Address, e.Err) }

func (e *ConnectionError) Unwrap() error { return e.Err }

// The causes of a ConnectionError that are not the network's own.
var (
	ErrSilent = errors.New("the server has gone silent")
	ErrClosed = errors.New("the client is closed")
)

// exception is the content of a message that reports a Java exception.
type exception struct {
	Message string
	Stack   []string
	Errors  []struct {
		Type, Message, Source string
		Line                  int `json:"starting_at_line"`
	}
}

// parseException also accepts content that is only a message.
func parseException(content json.RawMessage) (e exception) {
	if json.Unmarshal(content, &e.Message) != nil && json.Unmarshal(content, &e) != nil {
		e.Message = string(content)
	}
	return e
}

// isWarning tells a warning from an error, which only the stack does.
func (e exception) isWarning() bool {
	return len(e.Stack) > 0 && strings.Contains(e.Stack[0], "GamaRuntimeException.warning")
}

func (e exception) compileError() *CompileError {
	var problems []Problem
	for _, raw := range e.Errors {
		p := Problem{raw.Source, raw.Line, strings.TrimSpace(raw.Message)}
		// A syntax error is placed on line 1 and has its true line in its text.
		if _, rest, found := strings.Cut(p.Message, "XtextSyntaxDiagnostic: null:"); found {
			line, message, _ := strings.Cut(rest, " ")
			p.Line, _ = strconv.Atoi(line)
			p.Message = message
		}
		if raw.Type == "Error" && !slices.Contains(problems, p) {
			problems = append(problems, p)
		}
	}
	if problems == nil {
		return nil
	}
	return &CompileError{problems}
}
