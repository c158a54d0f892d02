package lp

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// A LostError says that an LP has died or is out of reach, through no fault of the model.
// Another LP could do its work.
type LostError struct{ Err error }

func (e *LostError) Error() string { return e.Err.Error() }

func (e *LostError) Unwrap() error { return e.Err }

// An UnknownNameError says that a user named something that does not exist.
type UnknownNameError struct {
	Kind  string // such as "parameter"
	Name  string
	Known []string
}

// Error suggests the nearest known name.
func (e *UnknownNameError) Error() string {
	text := fmt.Sprintf("unknown %s %q", e.Kind, e.Name)
	nearest, least := "", 0
	for _, known := range e.Known {
		d := levenshtein.ComputeDistance(strings.ToLower(known), strings.ToLower(fmt.Sprintf("%.200s", e.Name)))
		if nearest == "" || d < least {
			nearest, least = known, d
		}
	}
	if nearest == "" {
		return text + "; there are none"
	}
	return fmt.Sprintf("%s; the nearest is %q", text, nearest)
}

// A ParameterError says that a parameter cannot take the value that a user gave it.
type ParameterError struct {
	Name string
	Err  error
}

func (e *ParameterError) Error() string { return fmt.Sprintf("parameter %s: %v", e.Name, e.Err) }

func (e *ParameterError) Unwrap() error { return e.Err }
