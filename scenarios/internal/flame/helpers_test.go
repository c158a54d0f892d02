package flame

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

var shorthand = regexp.MustCompile(`(?s)(\w+)\{([^{}]*)\}`)

// expand turns name{text} into an element, and keeps the lines.
func expand(text string) string {
	for shorthand.MatchString(text) {
		text = shorthand.ReplaceAllString(text, "<$1>$2</$1>")
	}
	return text
}

// ints declares variables.
func ints(names ...string) (text string) {
	for _, name := range names {
		text += "variable{type{int} name{" + name + "}}"
	}
	return text
}

func start(t *testing.T, text string, lps int, o coordinator.Options) (*coordinator.Result, error) {
	var all []lp.LP
	for range lps {
		l, cycles, err := New("m.xml", expand(text), nil, 1)
		if err != nil {
			return nil, err
		}
		all, o.Cycles = append(all, l), cycles
	}
	return coordinator.Run(t.Context(), all, o)
}

// run requires one result on 1, 2 and 4 LPs.
func run(t *testing.T, text string) (result *coordinator.Result) {
	t.Helper()
	for _, lps := range []int{1, 2, 4} {
		got, err := start(t, text, lps, coordinator.Options{})
		require.NoError(t, err)
		if result != nil {
			require.Equal(t, result.Digest(), got.Digest(), "on %d LPs", lps)
			require.Equal(t, result.Series, got.Series)
		}
		result = got
	}
	return result
}

// column gives an attribute of every agent that has it.
func column(r *coordinator.Result, name string) string {
	var cells []string
	for _, a := range r.Agents {
		if i := slices.Index(r.Model.Species[a.Species].Attributes, name); i >= 0 {
			cells = append(cells, strings.Trim(a.Values(nil)[i].String(), `"`))
		}
	}
	return strings.Join(cells, " ")
}

// series gives the count of a state at the end of each cycle.
func series(r *coordinator.Result, name string) (digits string) {
	for _, row := range r.Series {
		digits += fmt.Sprint(row[slices.Index(r.Model.Outputs, name)].Int)
	}
	return digits
}

func steps(r *coordinator.Result) (n int) {
	for _, stats := range r.Stats.LPs {
		n += stats.Stepped
	}
	return n
}
