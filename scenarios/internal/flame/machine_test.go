package flame

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/coordinator"
	"github.com/gamapar/gamapar/lp"
)

func TestAStateLastsExactlyItsMaintain(t *testing.T) {
	// The function that leaves the zero-time state comes first, and must still run in the same cycle.
	r := run(t, `xmodel{environment{cycles{14}} agents{agentClass{name{a} memory{`+ints("passed")+`}
		states{state{name{long} maintain{3}} state{name{instant} maintain{0}} state{name{short} maintain{2}}}
		functions{
			function{name{pass} currentState{instant} nextState{short} body{passed = 100 * passed + cycle}}
			function{name{end_long} currentState{long} currentStateCount{3} nextState{instant}}
			function{name{end_short} currentState{short} nextState{long}}
		}}}}`)
	require.Equal(t, "11100111001110", series(r, "a_long"))
	require.Equal(t, "00011000110001", series(r, "a_short"))
	require.Equal(t, "00000000000000", series(r, "a_instant"))
	require.Equal(t, "30813", column(r, "passed"))
}

func TestThePapersTransferRunsOnlyAtItsCount(t *testing.T) {
	r := run(t, `xmodel{environment{cycles{27}} agents{agentClass{name{person} number{2}
		states{state{name{A} maintain{+inf}} state{name{B} maintain{5}}}
		functions{
			function{name{transfer} currentState{A} currentStateCount{10} nextState{B} condition{ID == 1 or cycle == 11}}
			function{name{selfupdate} currentState{B} currentStateCount{5} nextState{A}}
		}}}}`)
	require.Equal(t, "000000000011111000000000011", series(r, "person_B"))
}

// alarm rings in cycle 4. Sleepers wake by themselves after 6 cycles, and are then up for 3.
func alarm(bellFirst bool, filter, to string) string {
	classes := []string{`agentClass{name{sleeper} number{4} startID{1} groupID{1} memory{` + ints("x", "y", "woke") + `} initFunction{x = 3 * ID; y = 4 * ID}
		states{state{name{asleep} maintain{6}} state{name{up} maintain{3}} state{name{gone}}}
		functions{
			function{name{wake} currentState{asleep} nextState{up} body{woke = cycle}}
			function{name{start} currentState{asleep} nextState{up} inputs{input{messageName{ring} filter{` + filter + `}}} body{woke = cycle}}
			function{name{again} currentState{up} nextState{gone} inputs{input{messageName{ring}}}}
			function{name{leave} currentState{up} nextState{gone}}
		}}`, `agentClass{name{bell} startID{9} groupID{2} memory{` + ints("x", "y") + `} states{state{name{set}}}
		functions{function{name{sound} currentState{set} currentStateCount{4} outputs{output{messageName{ring} ` + to + ` body{loud = 2}}}}}}`}
	if bellFirst {
		slices.Reverse(classes)
	}
	return `xmodel{environment{cycles{11}} agents{` + strings.Join(classes, "") + `} messages{message{name{ring} variables{` + ints("loud") + `}}}}`
}

func TestAMessageInterruptsADwellTime(t *testing.T) {
	for _, c := range []struct {
		bellFirst      bool
		filter, to     string
		woke, upSeries string
	}{
		{true, "", "", "4 4 4 4", "00004440000"},
		{false, "", "", "5 5 5 5", "00000444000"},
		{true, "range{10}", "", "4 4 6 6", "00002242200"},
		{true, "range{9.999}", "", "4 6 6 6", "00001143300"},
		{true, "condition{ID > m.loud and m.sender == 9}", "", "6 6 4 4", "00002242200"},
		{true, "", "to{3}", "6 6 4 6", "00001143300"},
		{true, "range{10}", "to{3}", "6 6 6 6", "00000044400"},
		{true, "from{group}", "", "6 6 6 6", "00000044400"},
		{true, "from{self}", "", "6 6 6 6", "00000044400"},
	} {
		r := run(t, alarm(c.bellFirst, c.filter, c.to))
		require.Equal(t, c.woke, column(r, "woke"), c)
		require.Equal(t, c.upSeries, series(r, "sleeper_up"), c)
	}
}

func TestWaitingAgentsAreNotStepped(t *testing.T) {
	r := run(t, strings.Replace(alarm(true, "range{10}", ""), "number{4} startID{1}", "number{5000} startID{10}", 1))
	require.Equal(t, 1+2*5000, steps(r), "the bell once, and each sleeper twice")
}

func TestClassesAndExceptionsInherit(t *testing.T) {
	r := run(t, `xmodel{environment{cycles{4} constants{variable{type{int} name{n} value{2}} variable{type{int} name{twice} value{2 * n}}}} agents{
		agentClass{name{a} number{n} memory{variable{type{int} name{v} value{1}} `+ints("w")+`} initFunction{w = ID}
			states{state{name{s} maintain{1}} state{name{done}}}
			functions{function{name{f} currentState{s} nextState{done} body{v += 10 * cycle}}}
			exception{xagent{ID{2} memory{variable{type{int} name{v} value{5}}} initFunction{w = -1}}}}
		agentClass{name{a} number{n} startID{twice + 1} states{state{name{s} maintain{3}}}
			exception{xagent{ID{6} functions{function{name{f} currentState{s} nextState{done} body{v = 0}}}}}}
		agentClass{name{a}}}}`)
	require.Equal(t, "1 -1 5 6 7", column(r, "w"))
	require.Equal(t, "11 15 31 0 31", column(r, "v"))
}

func TestAgentsWriteInTheOrderOfTheirIDsAndStatesChangeAfterTheTurn(t *testing.T) {
	r := run(t, `xmodel{environment{cycles{1}} agents{agentClass{name{a} number{5} memory{`+ints("v", "waiting")+`} states{state{name{s}} state{name{done}}}
		functions{function{name{f} currentState{s} nextState{done} body{
			agent(ID % 5 + 1).v = 10 * v +
				ID // a comment; with "quotes
			waiting = count(agents("a"), .state == "s")
		}}}}}}`)
	require.Equal(t, "12345 1 12 123 1234", column(r, "v"))
	require.Equal(t, "5 5 5 5 5", column(r, "waiting"))
}

func example(t testing.TB, name string) string {
	text, err := os.ReadFile("../../machines/" + name + ".xml")
	require.NoError(t, err)
	return string(text)
}

func without(text, element string) string {
	return regexp.MustCompile(element+`\{\w*\}|<`+element+`>\w*</`+element+`>`).ReplaceAllString(text, "")
}

func TestQuadrants(t *testing.T) {
	text := strings.Replace(example(t, "quadrants"), "<value>100</value>", "<value>6</value>", 1)
	r := run(t, text)
	require.Len(t, r.Series, 300)
	for i, a := range r.Agents {
		require.Equal(t, [2]bool{i/6%3 > 0, i >= 12}, [2]bool{math.Signbit(a.At.X), math.Signbit(a.At.Y)}, "dot %d keeps to its quadrant", a.ID)
	}
	require.Equal(t, strings.TrimSpace(strings.Repeat("4 ", 24)), column(r, "stateCount"), "all last looked in cycle 295")
	require.Equal(t, r.Digest(), run(t, without(without(text, "groupID"), "readonly")).Digest())
}

func TestEpidemic(t *testing.T) {
	r := run(t, example(t, "epidemic"))
	require.Equal(t, "00000001", series(r, "person_recovered")[:8])
	caught := strings.Fields(column(r, "caught_on"))
	cases := 0
	for i, source := range strings.Fields(column(r, "caught_from")) {
		if source == "-1" || source == "1" {
			continue
		}
		var id, on, sourceOn int
		_, err := fmt.Sscan(source+" "+caught[i], &id, &on)
		require.NoError(t, err)
		_, err = fmt.Sscan(caught[id-1], &sourceOn)
		require.NoError(t, err)
		require.InDelta(t, 6, on-sourceOn, 3, "a case is infectious from its 3rd day to its 9th")
		cases++
	}
	require.Greater(t, cases, 1000)
}

func TestDeclarationsDropMeetings(t *testing.T) {
	meetings := func(text string) int { return run(t, text).Stats.Meetings - 1 } // the last count
	model := func(functions string) string {
		return `xmodel{environment{cycles{10} countEvery{99}} agents{agentClass{name{a} number{2} groupID{1} memory{` + ints("v") + `} states{state{name{s}}}
			functions{function{name{grow} currentState{s} body{v += ID}}` + functions + `}} agentClass{name{a} number{2} groupID{2}}}}`
	}
	trade := model(`function{name{trade} currentState{s} body{agent(ID + 2 * (ID % 2) - 1).v += v}}`)
	require.Equal(t, []int{0, 10}, []int{meetings(trade), meetings(without(trade, "groupID"))})

	look := `function{name{look%d} currentState{s} readonly{true} condition{agent(1).v > 0}}`
	looks := model(fmt.Sprintf(look, 1) + `function{name{rest} currentState{s} readonly{true}}` + fmt.Sprintf(look, 2))
	require.Equal(t, []int{10, 20}, []int{meetings(looks), meetings(without(without(looks, "groupID"), "readonly"))})
}

func TestAChangeOfStateAloneReachesTheOtherLPs(t *testing.T) {
	r := run(t, `xmodel{environment{cycles{6}} agents{agentClass{name{a} number{4} states{state{name{s}} state{name{up}} state{name{done}}} functions{
		function{name{rise} currentState{s} nextState{up} readonly{true} condition{cycle == ID}}
		function{name{look} currentState{up} nextState{done} readonly{true} condition{none(agents("a"), .state == "s")}}}}}}`)
	require.Equal(t, "000044", series(r, "a_done"))
}

// randomModel has three groups of four agents, whose functions use every kind of access.
func randomModel(random *rand.Rand) string {
	choose := func(options ...string) string { return options[random.IntN(len(options))] }
	const mate = "agent(ID - ID % 4 + pick(0..3))"
	var functions []string
	for i := range 3 + random.IntN(5) {
		board := choose("p", "q")
		functions = append(functions, fmt.Sprintf("function{name{f%d} currentState{%s} %s %s %s %s}", i, choose("a", "b", "c"),
			choose("", "currentStateCount{1} nextState{b}", "condition{chance(0.4)} nextState{"+choose("a", "b")+"}"),
			choose("", "outputs{output{messageName{"+choose("p", "q")+"} "+choose("", "", "to{pick(0..11)}")+"}}"),
			choose("", "inputs{input{messageName{"+board+"} filter{"+choose("", "from{self}", "range{3}", "condition{m.v % 2 == 0}")+"}}}"),
			choose("body{v = (7 * v + cycle) % 1000; x += uniform(-2, 2)}", "body{"+mate+".v = (v + "+mate+".v) % 1000; "+mate+".y += 1}", "readonly{true}")))
		last := &functions[i]
		if strings.Contains(*last, "readonly") {
			*last = strings.Replace(*last, "output{messageName", "output{body{v = "+choose(`sum(agents("t"), .v)`, `count(agents("t"), .state == "a")`)+"} messageName", 1)
		} else if strings.Contains(*last, "inputs") {
			*last = strings.Replace(*last, "body{", "body{v = reduce("+board+", (3 * #acc + .v) % 1000, v);", 1)
		}
	}
	messages := "message{name{p} variables{" + ints("v") + "}} message{name{q} variables{" + ints("v") + "}}"
	return `xmodel{environment{cycles{25} countEvery{` + choose("1", "4", "99") + `}} messages{` + messages + `} agents{
		agentClass{name{t} number{4} startID{0} groupID{1} memory{variable{type{float} name{x}}` + ints("y", "v") + `}
			initFunction{v = ID; x = uniform(0, 9); state = pick(["a", "b", "c"])}
			states{state{name{a} maintain{2}} state{name{b} maintain{3}} state{name{c} maintain{0}}}
			functions{` + strings.ReplaceAll(strings.Join(functions, "\n"), "currentState{c} currentStateCount{1}", "currentState{c}") + `
				function{name{ab} currentState{a} nextState{b}} function{name{bc} currentState{b} nextState{c}} function{name{ca} currentState{c} nextState{a}}}}
		agentClass{name{t} number{4} groupID{2}} agentClass{name{t} number{4} ` + choose("groupID{3}", "groupID{3}", "") + `}}}`
}

var errStopped = errors.New("stopped")

// A stopper ends a run with a checkpoint after some reports.
type stopper struct {
	reports int
	saved   *coordinator.Checkpoint
}

func (s *stopper) Due(int) bool {
	s.reports--
	return s.reports < 0
}

func (s *stopper) Save(cp *coordinator.Checkpoint) error {
	s.saved = cp
	return errStopped
}

// On 1 LP and with no declarations there are no replicas and no parallel turns, so that run is the reference.
func TestRandomModelsGiveOneResultHoweverTheyAreDeclaredSharedOrStopped(t *testing.T) {
	stops, digests := 0, map[string]bool{}
	for seed := range uint64(25) {
		random := rand.New(rand.NewPCG(seed, 0))
		text := randomModel(random)
		want, err := start(t, without(without(text, "groupID"), "readonly"), 1, coordinator.Options{})
		require.NoError(t, err, "seed %d: %s", seed, text)
		digests[want.Digest()] = true
		for _, text := range []string{text, without(text, "groupID")} {
			var got *coordinator.Result
			for saver := new(stopper); got == nil; stops++ {
				saver.reports = 10 + random.IntN(150)
				got, err = start(t, text, 1+random.IntN(4), coordinator.Options{Saver: saver, Resume: saver.saved})
				require.True(t, err == nil || errors.Is(err, errStopped), "seed %d: %v", seed, err)
			}
			require.Equal(t, want.Digest(), got.Digest(), "seed %d: %s", seed, text)
			require.True(t, slices.EqualFunc(want.Series, got.Series, func(a, b []lp.Value) bool { return lp.List(a...).Equal(lp.List(b...)) }), "seed %d", seed)
		}
	}
	require.Greater(t, len(digests), 20)
	require.Greater(t, stops, 80)
}

func TestAnErrorInAFunctionNamesItsLineAgentAndCycle(t *testing.T) {
	for body, message := range map[string]string{
		"agent(3).v = 1":              "agent 3 is outside group 1",
		"v = agent(3).v":              "agent 3 is outside group 1",
		"v = agent(7).v":              "there is no agent 7",
		"v = 5 / 2":                   "v: 2.5 is not a whole number",
		"v = 1 % v":                   "runtime error: integer divide by zero",
		"v = len(1..9999999 * cycle)": "memory budget exceeded",
		`v = agent(1)["i" + lower("D") + state].v`: "cannot fetch",
	} {
		_, err := start(t, `xmodel{agents{agentClass{name{a} number{2} groupID{1} memory{`+ints("v")+`} states{state{name{s}}}
			functions{function{name{f} currentState{s} currentStateCount{3} body{
				`+body+`}}}} agentClass{name{b} states{state{name{s}}}}}}`, 2, coordinator.Options{})
		require.ErrorContains(t, err, "m.xml:3: error in f of a 1 in cycle 3: "+message, body)
	}
}
