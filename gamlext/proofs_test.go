package gamlext

import (
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gamapar/gamapar/gamlext/internal/effects"
	"github.com/gamapar/gamapar/gamlext/internal/plan"
)

// meadow has bees and cells with the given members. Birds eat the bees.
func meadow(bee, cell string) Source {
	return source(`model m
global { int n; geometry shape <- square(20); init { create bee number: 9; create bird; create rock; } }
species bee skills: [moving] { int k; float x; bee friend; list<bee> kept; ` + bee + ` }
species bird { reflex { location <- location + {0.1, 0}; ask bee at_distance 1 { do die; } } }
species rock { }
grid cell width: 5 height: 5 { int k; bool alive; bool next; ` + cell + ` }`)
}

// turnOf returns the plan of a split model, and the own turn of one of its species.
func turnOf(t *testing.T, s Source, species, code string) (*plan.Plan, *plan.Turn) {
	t.Helper()
	p, err := s.plan()
	require.NoError(t, err, code)
	require.False(t, p.IsSerial(), "%s: %v", code, p.Unsplit)
	for _, kind := range p.Species {
		if kind.Name == species {
			return p, kind.Turn
		}
	}
	return p, nil
}

func TestATurnIsPrivateOnlyIfNoStepCanNoticeAnother(t *testing.T) {
	for code, private := range map[string]bool{
		"do wander;": true,
		"do wander; k <- length(bird at_distance 2);":       true,
		"k <- (bee at_distance 2) count (each.x > 0);":      true,
		"if flip(0.1) { do die; }":                          true,
		"k <- (bee at_distance 2) count (each.k > 0);":      false,
		"do wander; k <- length(bee at_distance 2);":        false,
		"do wander; x <- friend.k;":                         false,
		"if !empty(bee at_distance 2) { do die; }":          false,
		"ask bird at_distance 2 { do die; }":                false,
		"ask bee at_distance 2 { x <- 1.0; }":               false,
		"do wander; create bee;":                            false,
		"do wander; write k;":                               false,
		"shape <- circle(x); k <- length(bee inside self);": false,
	} {
		_, turn := turnOf(t, meadow("reflex { "+code+" }", ""), "bee", code)
		assert.Equal(t, private, turn.Private, code)
		assert.Equal(t, private, turn.In(0).Private, code)
	}
}

func TestAStepIsSeededUnlessNoDrawCanMatter(t *testing.T) {
	for code, draws := range map[string]bool{
		"k <- k + 1; x <- sin(x) > 0 and k < 3 ? x / 2 : max(x, 1.0);": false,
		"do goto target: {1, 1}; do move heading: 3.0;":                false,
		"k <- length(bird at_distance 2);":                             false,
		"k <- length(rock at_distance 2);":                             false,
		"do wander;":                                                   true,
		"if k > 3 { x <- gauss(0, 1); }":                               true,
		"create bee;":                                                  true,
		"friend <- first(bee at_distance 2);":                          true,
		"x <- first(rock at_distance 2).location.x;":                   true,
		"x <- (rock closest_to self).location.x;":                      true,
		"write seed;":                                                  true,
	} {
		_, turn := turnOf(t, meadow("reflex { "+code+" }", ""), "bee", code)
		assert.Equal(t, draws, turn.Draws, code)
	}
	for code, draws := range map[string]bool{
		"k <- neighbors count each.alive;":                 false,
		"k <- length(neighbors where !each.alive);":        false,
		"next <- first(neighbors).alive;":                  true,
		"next <- neighbors one_matches each.alive;":        true, // which of them is found to be out of reach
		"k <- neighbors count (each.alive and flip(0.5));": true,
	} {
		_, turn := turnOf(t, meadow("", "reflex { "+code+" alive <- next; }"), "cell", code)
		assert.Equal(t, draws, turn.Draws, code)
	}
}

func TestAnAnswerKeepsItsOrderWhereThatCanMatter(t *testing.T) {
	const ordered, shuffled, bare = "sorted and shuffled", "shuffled", "as it is found"
	for code, want := range map[string]string{
		"reflex { k <- length(bee at_distance 2); }":                                                  bare,
		"reflex { do wander; } reflex { k <- (bee at_distance 2) count (each.x > x); }":               bare,
		"reflex { list<bee> l <- (bee at_distance 2) - self; k <- empty(l) ? 0 : l sum_of each.k; }":  bare,
		"action look { k <- length(bee at_distance 2); } reflex { do wander; do look; }":              bare,
		"reflex { k <- length(bee at_distance 2); do wander; }":                                       shuffled,
		"reflex { k <- rnd(length(bee at_distance 2)); }":                                             shuffled,
		"reflex { loop times: 2 { do wander; k <- length(bee at_distance 2); } }":                     shuffled,
		"action roam { do wander; } reflex { do roam; k <- length(bee at_distance 2); do roam; }":     shuffled,
		"int look { k <- 1; return length(bee at_distance 2); } reflex { k <- rnd(look()); }":         shuffled,
		"reflex { k <- length(bee at_distance 2); x <- first(rock at_distance 2).location.x; }":       shuffled,
		"reflex { x <- (bee at_distance 2) sum_of each.x; }":                                          ordered,
		"reflex { friend <- (bee at_distance 2) with_max_of each.k; }":                                ordered,
		"reflex { k <- (bee at_distance 2) count flip(each.x); }":                                     ordered,
		"reflex { k <- int((bee at_distance 2) one_matches (1 / each.x > 0)); }":                      ordered,
		"reflex { k <- length((bee where flip(0.5)) at_distance 2); }":                                ordered,
		"reflex { list<bee> l <- bee at_distance 2; k <- length(l); friend <- first(l); }":            ordered,
		"reflex { list<bee> l <- bee at_distance 2; remove index: 0 from: l; k <- l sum_of each.k; }": ordered,
		"reflex { kept <- bee at_distance 2; k <- length(kept); }":                                    ordered,
		"action look { k <- length(bee at_distance 2); } init { do look; } reflex { do look; }":       ordered,
	} {
		p, _ := turnOf(t, meadow(code, ""), "bee", code)
		var got []string
		for _, q := range p.Queries {
			if q.Sources[0].Name == "bee" {
				got = append(got, map[[2]bool]string{{false, false}: ordered, {true, false}: shuffled, {true, true}: bare}[[2]bool{q.Unordered, q.Unshuffled}])
			}
		}
		assert.Equal(t, []string{want}, got, code)
	}
}

func TestOnATorusAQueryKeepsItsShuffle(t *testing.T) {
	p, turn := turnOf(t, source(`model m
global torus: true { init { create bee number: 9; } }
species bee skills: [moving] { int k; reflex { k <- length(bee at_distance 2); do wander; } }`), "bee", "")
	require.True(t, turn.Draws)
	require.Len(t, p.Queries, 1)
	for _, q := range p.Queries {
		require.False(t, q.Unshuffled)
	}
}

// stepOf returns the staged text of the first turn of a species.
func stepOf(t *testing.T, s Source, species, code string) string {
	t.Helper()
	_, step, found := strings.Cut(requireSplit(t, s, code).Text(), "// A turn of "+species)
	require.True(t, found, code)
	step, _, _ = strings.Cut(step, "\n}\n")
	return step
}

func TestOneTestCoversAllThatIsPickedFromACellsNeighbours(t *testing.T) {
	const own, measured, none = "(gp_span_near <= gp_reach)", ".gp_span_near <= gp_reach", "gp_span_"
	for code, test := range map[string]string{
		"k <- near count each.alive;":                        own,
		"k <- one_of(near where each.alive).k;":              own,
		"ask shuffle(near) { alive <- true; }":               own,
		"ask near { k <- near count each.alive; }":           measured,
		"k <- one_of(near + near[0].near).k;":                none,
		"k <- one_of(near collect first(each.near)).k;":      none,
		"k <- one_of(near).k; near <- reverse(near) - self;": none,
	} {
		step := stepOf(t, meadow("", "list<cell> near <- self neighbors_at 1; reflex { "+code+" alive <- next; k <- k + 1; }"), "cell", code)
		assert.Equal(t, test != none, strings.Contains(step, test), "%s\n%s", code, step)
	}
}

func TestATurnTakesAlongOnlyTheGlobalsThatAgentsRead(t *testing.T) {
	text := requireSplit(t, herd("list<int> seen; int picks; reflex { n <- n + 1; seen << n; tally << n; picks <- n; ask sheep where (each.wool > picks) { wool <- 0; } }",
		"reflex { wool <- length(seen); }"), "").Text()
	assert.Contains(t, text, "list gp_show {\n\treturn [gp_cycle, gp_time, copy(seen), picks];")
	assert.Contains(t, text, "list gp_save {\n\treturn [gp_cycle, gp_time, copy(seen), picks, n, copy(tally), gp_given];")
}

func TestAGotoIsClearedFirstIfItsArgumentsCanTell(t *testing.T) {
	for code, always := range map[string]bool{
		"do goto target: {1, 1} speed: x;":              false,
		"do goto target: {1, 1} speed: real_speed + 1;": true,
		"do goto target: {1, 1} speed: pace();":         true,
	} {
		step := stepOf(t, meadow("float pace { return real_speed; } reflex { "+code+" }", ""), "bee", code)
		assert.Contains(t, step, "do goto(target: nil);", code)
		assert.Equal(t, always, !strings.Contains(step, "gp_routed"), code)
	}
}

func TestASerialTurnIsSeededUnlessNoDrawCanMatter(t *testing.T) {
	for code, draws := range map[string]bool{
		"reflex { k <- length(bee at_distance 2); do goto target: friend; }":      false,
		"action rest { x <- x / 2; do rest; } reflex { do rest; do die; }":        false,
		"reflex { friend <- first(bee at_distance 2); }":                          true,
		"int luck { return rnd(3); } reflex { k <- friend.luck(); }":              true,
		"int luck -> rnd(3); reflex { k <- luck; }":                               true,
		"int luck max: rnd(3); reflex { friend.luck <- 2; }":                      true,
		"int luck on_change: { x <- rnd(1.0); }; reflex { luck <- 2; }":           true,
		"abort { n <- rnd(3); } reflex { do die; }":                               true,
		"float luck update: rnd(1.0);":                                            true,
		"species louse { int l; reflex { l <- rnd(3); } } init { create louse; }": true,
	} {
		s := meadow(code, "")
		s.Serial = true
		p, err := s.plan()
		require.NoError(t, err, code)
		i := slices.IndexFunc(p.Order.Turns, func(turn *effects.OrderedTurn) bool { return turn.Species.Name == "bee" })
		require.GreaterOrEqual(t, i, 0, code)
		assert.Equal(t, draws, p.Effects.Draws(p.Order.Turns[i]), code)
	}
}
