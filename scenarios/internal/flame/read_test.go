package flame

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

// withFunction puts a function's elements on line 3, and more classes on line 4.
func withFunction(function, classes string) string {
	return `xmodel{agents{agentClass{name{a} number{5} groupID{1} memory{` + ints("v") + `} states{state{name{s}} state{name{t}}}
		functions{
		function{name{f} currentState{s} ` + function + `}}}
		` + classes + `} messages{message{name{ping}}}}`
}

func TestEachProblemHasItsLine(t *testing.T) {
	const zeroTime = `agentClass{name{b} states{state{name{p} maintain{0}} state{name{q} maintain{0}}} functions{function{name{f} currentState{p} nextState{q}}
		function{name{g} currentState{q} nextState{p}}}}`
	for text, message := range map[string]string{
		withFunction("nextState{tt}", ""):                                                 `3: unknown state "tt"; the nearest is "t"`,
		withFunction("", "agentClass{name{a} number{2} startID{5}}"):                      "4: duplicate id: 5 is already in the class on line 1",
		withFunction("", "agentClass{name{a} exception{xagent{ID{6}} xagent{ID{6}}}}"):    "4: duplicate id: 6 already has the exception",
		withFunction("", "agentClass{name{a} exception{xagent{ID{1}}}}"):                  "4: <ID> is 1; it must be from 6 to 6",
		withFunction("", zeroTime):                                                        "4: a cycle of zero-time states would never end: p -> q -> p",
		withFunction("currentStateCount{0} nextState{s}", ""):                             "3: a cycle of zero-time states would never end: s -> s",
		withFunction("readonly{true} body{let w = 1\n\nv = w}", ""):                       "5: f is readonly, and writes v",
		withFunction("readonly{true} body{agent(2).v += 1}", ""):                          "3: f is readonly, and writes v",
		withFunction(`body{v = len(agents("a"))}`, ""):                                    "3: agents() reaches beyond group 1",
		withFunction(`body{v = len(group())}`, "agentClass{name{a}}"):                     "3: f uses its group, but the class on line 4 has no <groupID>",
		withFunction("", "agentClass{name{a} states{state{name{t} maintain{2}}}}"):        "4: t ends after 2 cycles, so it needs a function",
		withFunction("body{w = 1}", ""):                                                   `3: unknown variable "w"`,
		withFunction("body{v = vv}", ""):                                                  `3: unknown name "vv"; the nearest is "v"`,
		withFunction("body{v = agent(1).vv}", ""):                                         `3: unknown variable "vv"`,
		withFunction("body{v = (1 +\n* 2)}", ""):                                          "4: unexpected token",
		withFunction(`body{state = "t"}`, ""):                                             "3: only an initFunction assigns state",
		withFunction("condition{v = 1}", ""):                                              "3: <condition> takes one expression; to compare, write ==",
		withFunction("condition{v < 1}", ""):                                              "write < as &lt;",
		withFunction("condition{lhs{v}}", ""):                                             "3: FLAME's <lhs> is not supported here",
		withFunction("nextstate{t}", ""):                                                  `3: unknown element "nextstate"; the nearest is "nextState"`,
		withFunction("nextState{t} nextState{t}", ""):                                     "3: <nextState> is already given on line 3",
		withFunction("inputs{input{messageName{pong}}}", ""):                              `3: unknown message "pong"`,
		withFunction("inputs{input{messageName{ping} filter{range{1}}}}", ""):             "3: a range cannot be negative, and needs x and y",
		withFunction("currentStateCount{1,000}", ""):                                      "3: <currentStateCount> is 1,000; write decimals with a point",
		withFunction("currentStateCount{pick([1, 2])}", ""):                               "3: a constant cannot be random",
		withFunction("", "agentClass{name{a} number{5000000}}"):                           "4: the model has more than 5000000 agents",
		withFunction("", "agentClass{name{caf\xe9}}"):                                     "4: this is in a legacy code page",
		"xmodel{format{2}}":                                                               "1: format 2 needs a newer gamapar",
		"model{}":                                                                         "1: the file must have one <xmodel>",
		"xmodel{\nenvironment{functionFiles{file{functions.c}}} agents{xagent{name{a}}}}": "2: this is a FLAME model whose functions are in C",
	} {
		_, err := start(t, text, 1, coordinator.Options{})
		require.ErrorContains(t, err, message, text)
		require.Regexp(t, `^m\.xml:\d+: `, err)
	}
}

func TestAllProblemsAreReportedAtOnce(t *testing.T) {
	_, err := start(t, withFunction("nextState{u} readonly{true} body{v = 1}", "agentClass{name{a} startID{1}}"), 1, coordinator.Options{})
	require.Regexp(t, `^m.xml:3: unknown state.*\nm.xml:3: f is readonly.*\nm.xml:4: duplicate id.*$`, err)
}

func TestAnExpressionReachesNothingOutside(t *testing.T) {
	for _, value := range []string{
		"now()", `date("2020-01-01")`, `timezone("Europe/Rome")`, "keys(1)", "string(agent(1))", "toJSON(1)", "$env", `_field(1, "v")`,
		`open("/etc/hostname")`, "agent(1).own()", "agent(1).memory", `get(agent(1), "id")`,
	} {
		_, _, err := New("m.xml", expand(withFunction("body{let w = "+value+"}", "")), nil, 1)
		require.Regexp(t, "^m.xml:3: (.* is not available|unknown (function|variable))", err, value)
	}
}

func TestHostileXMLIsRefusedWhereItBegins(t *testing.T) {
	secret := filepath.Join(t.TempDir(), "secret")
	require.NoError(t, os.WriteFile(secret, []byte("hidden"), 0o600))
	const doctype = "m.xml:1: a model may have no DOCTYPE and no entities"
	for text, message := range map[string]string{
		`<!DOCTYPE x [<!ENTITY e SYSTEM "file://` + secret + `">]><xmodel><name>&e;</name></xmodel>`:        doctype,
		`<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;&a;"><!ENTITY c "&b;&b;&b;">]><xmodel>&c;</xmodel>`: doctype,
		`<xmodel>&e;</xmodel>`:                          "m.xml:1: invalid character entity &e;",
		"<xmodel>" + strings.Repeat("\n<a>", 1_000_000): "m.xml:33: elements nest more than 32 deep",
		expand(withFunction("condition{@}", "")):        "m.xml:3: brackets nest more than 50 deep",
	} {
		_, _, err := New("m.xml", strings.Replace(text, "@", strings.Repeat("(", 1_000_000), 1), nil, 1)
		require.ErrorContains(t, err, message)
	}
}

func TestConstantsAreParameters(t *testing.T) {
	l, _, err := New("m.xml", example(t, "quadrants"), []lp.Named{{Name: "per_quadrant", Value: lp.Text("3")}}, 1)
	require.NoError(t, err)
	r, err := coordinator.Run(t.Context(), []lp.LP{l}, coordinator.Options{})
	require.NoError(t, err)
	require.Len(t, r.Agents, 12)
	for name, message := range map[string]string{"per_quadrant": "parameter per_quadrant: 0.5 is not a whole number", "strides": `the nearest is "stride"`} {
		_, _, err := New("m.xml", example(t, "quadrants"), []lp.Named{{Name: name, Value: lp.Float(0.5)}}, 1)
		require.ErrorContains(t, err, message)
	}
}

const schema = "../../machines/xmodel.xsd"

func TestTheSchemaAcceptsTheExamplesAndRefusesMistakes(t *testing.T) {
	if _, err := exec.LookPath("xmllint"); err != nil {
		t.Skip("needs xmllint")
	}
	lint := func(text string) string {
		cmd := exec.Command("xmllint", "--noout", "--nonet", "--schema", schema, "-")
		cmd.Stdin = strings.NewReader(text)
		out, _ := cmd.CombinedOutput() // it says whether the text validates
		return string(out)
	}
	for _, text := range []string{example(t, "quadrants"), example(t, "epidemic"), expand(alarm(true, "from{group} range{1} condition{true}", "to{1}"))} {
		require.Equal(t, "- validates\n", lint(text))
	}
	for _, mistake := range []string{"nextstate{t}", "readonly{yes}", "nextState{t} nextState{t}", "inputs{input{}}", "nextState{two words}"} {
		require.Contains(t, lint(expand(withFunction(mistake, ""))), "fails to validate", mistake)
	}
}

func TestTheSchemaHasTheElementsOfTheReader(t *testing.T) {
	text, err := os.ReadFile(schema)
	require.NoError(t, err)
	types := regexp.MustCompile(`(?s)complexType name="(\w+)">(.*?)</xs:complexType`).FindAllStringSubmatch(string(text), -1)
	require.Len(t, types, len(shapes)-2, "constants and memory are variables")
	for _, match := range types {
		var rules []string
		for _, e := range regexp.MustCompile(`element name="(\w+)"([^>]*)`).FindAllStringSubmatch(match[2], -1) {
			if strings.Contains(e[2], "maxOccurs") {
				e[1] += "*"
			} else if !strings.Contains(e[2], "minOccurs") {
				e[1] += "!"
			}
			rules = append(rules, e[1])
		}
		require.ElementsMatch(t, strings.Fields(shapes[match[1]]), rules, match[1])
	}
}

// FuzzRead also runs what it accepts, if that is small. Only the model's own errors may come of it.
func FuzzRead(f *testing.F) {
	for _, text := range []string{example(f, "quadrants"), example(f, "epidemic"), alarm(true, "range{10}", "to{3}"), withFunction("body{agent(2).v += 1}", "")} {
		f.Add(strings.NewReplacer("2000", "20", ">100<", ">2<").Replace(expand(text)))
	}
	f.Fuzz(func(t *testing.T, text string) {
		l, _, err := New("m.xml", text, nil, 1)
		if err == nil && !slices.ContainsFunc(l.(*process).classes, func(c *class) bool { return c.count > 50 }) {
			_, err = coordinator.Run(t.Context(), []lp.LP{l}, coordinator.Options{Cycles: 6})
		}
		if err != nil {
			require.Regexp(t, `^(LP 0: )?m\.xml:\d+: `, err)
		}
	})
}
