package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pelletier/go-toml/v2/unstable"

	"github.com/gamapar/gamapar/lp"
)

// maxNesting is how deeply a scenario's brackets may nest.
const maxNesting = 32

// checkNesting counts brackets even inside quotes, where they are rarely unbalanced.
func checkNesting(path, text string) error {
	depth, line := 0, 1
	for _, c := range []byte(text) {
		switch c {
		case '\n':
			line++
		case ']', '}':
			depth = max(0, depth-1)
		case '[', '{':
			if depth++; depth > maxNesting {
				return fmt.Errorf("%s:%d: brackets nest more than %d deep", path, line, maxNesting)
			}
		}
	}
	return nil
}

// A table gives typed values from one table of a TOML file. All the tables of a
// file share one error, which is the first.
type table struct {
	path   string
	prefix string // such as "species.1."
	values map[string]any
	lines  map[string]int // by prefix and key
	err    *error
}

// newTable finds the line of each key, which viper does not keep.
func newTable(path, text string, values map[string]any) (table, error) {
	t := table{path: path, values: values, lines: map[string]int{}, err: new(error)}
	var parser unstable.Parser
	parser.Reset([]byte(text))
	prefix, entries, line, counted := "", map[string]int{}, 1, 0
	for parser.NextExpression() {
		e := parser.Expression()
		keys := e.Key()
		keys.Next()
		offset := int(keys.Node().Raw.Offset)
		line, counted = line+strings.Count(text[counted:offset], "\n"), offset
		key := strings.ToLower(string(keys.Node().Data))
		if e.Kind != unstable.KeyValue {
			t.lines[key] = cmp.Or(t.lines[key], line)
			prefix, key = fmt.Sprintf("%s.%d.", key, entries[key]), ""
			entries[strings.Split(prefix, ".")[0]]++
		}
		// Viper folds keys to lower case, and would keep just one of two that differ so.
		if first := t.lines[prefix+key]; first != 0 && e.Kind == unstable.KeyValue && !keys.Next() {
			return t, fmt.Errorf("%s:%d: %s is already given on line %d", path, line, key, first)
		}
		t.lines[prefix+key] = line
	}
	return t, parser.Error()
}

// line returns the line of a key, or else of its table, or 0.
func (t table) line(key string) int {
	list, _, _ := strings.Cut(t.prefix, ".")
	return cmp.Or(t.lines[t.prefix+key], t.lines[t.prefix], t.lines[list])
}

func (t table) errorAt(key string, err error) error {
	if line := t.line(key); line > 0 {
		return fmt.Errorf("%s:%d: %w", t.path, line, err)
	}
	return fmt.Errorf("%s: %w", t.path, err)
}

func (t table) fail(key string, err error) { *t.err = cmp.Or(*t.err, t.errorAt(key, err)) }

func (t table) allow(keys ...string) {
	for _, key := range slices.Sorted(maps.Keys(t.values)) {
		if slices.Contains(keys, key) {
			continue
		}
		var err error = &lp.UnknownNameError{Kind: "key", Name: key, Known: keys}
		if t.prefix != "" && slices.Contains([]string{"model", "experiment", "cycles", "seed", "progress"}, key) {
			err = fmt.Errorf("%s must stand above the first [[...]] line", key)
		}
		t.fail(key, err)
	}
}

func (t table) text(key, otherwise string) string {
	raw, given := t.values[key]
	text, ok := raw.(string)
	if !given {
		return otherwise
	} else if !ok {
		t.fail(key, fmt.Errorf("%s must be a text in quotes", key))
	}
	return text
}

// name reads a text that must be there.
func (t table) name(key string) string {
	text := strings.TrimSpace(t.text(key, ""))
	if text == "" {
		t.fail(key, fmt.Errorf("%s is missing", key))
	}
	return text
}

func (t table) whole(key string, otherwise, least, most int64) int64 {
	raw, given := t.values[key]
	if !given {
		return otherwise
	}
	if f, isFloat := raw.(float64); isFloat && f == math.Trunc(f) && math.Abs(f) < 1<<53 {
		raw = int64(f)
	}
	n, err := strconv.ParseInt(strings.TrimSpace(fmt.Sprint(raw)), 10, 64)
	if err != nil || n < least || n > most {
		t.fail(key, fmt.Errorf("%s is %v; it must be a whole number from %d to %d", key, raw, least, most))
	}
	return n
}

// length reads a distance, which is 0 if it is not given.
func (t table) length(key string) float64 {
	if t.values[key] == nil {
		return 0
	}
	v, err := t.value(key).As(lp.KindFloat)
	if err == nil && v.Float < 0 {
		err = fmt.Errorf("%v is negative", v)
	}
	if err != nil {
		t.fail(key, fmt.Errorf("%s: %w", key, err))
	}
	return v.Float
}

func (t table) value(key string) lp.Value {
	v, err := toValue(t.values[key])
	if err != nil {
		t.fail(key, fmt.Errorf("%s %w", key, err))
	}
	return v
}

func toValue(raw any) (lp.Value, error) {
	switch raw := raw.(type) {
	case nil:
		return lp.Value{}, errors.New("is missing")
	case bool:
		return lp.Bool(raw), nil
	case int64:
		return lp.Value{Kind: lp.KindInt, Int: raw}, nil
	case float64:
		return lp.Float(raw), nil
	case string:
		return lp.Text(raw), nil
	case []any:
		list := lp.List()
		for _, item := range raw {
			v, err := toValue(item)
			if err != nil {
				return v, err
			}
			list.Items = append(list.Items, v)
		}
		return list, nil
	}
	return lp.Value{}, errors.New("must be a number, true, false, a text in quotes or a list of these")
}

func (t table) tables(key string) (tables []table) {
	items, ok := t.values[key].([]any)
	for i, item := range items {
		values, isTable := item.(map[string]any)
		ok = ok && isTable
		entry := table{t.path, fmt.Sprintf("%s.%d.", key, i), map[string]any{}, t.lines, t.err}
		for name, value := range values {
			entry.values[strings.ToLower(name)] = value
		}
		tables = append(tables, entry)
	}
	if !ok && t.values[key] != nil {
		t.fail(key, fmt.Errorf("start each entry with [[%s]], in double brackets", key))
	}
	return tables
}
