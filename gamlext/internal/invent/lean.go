package invent

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// The steps of a lean model are so short that many of them draw nothing, are private, or only count
// what they find. Each list has statements for which that holds, and near misses.
var (
	cellDeeds = []string{
		"k <- neighbors count each.on;",
		"k <- length(neighbors where (each.x > x));",
		"k <- around sum_of each.k mod 7;",
		"next <- around one_matches (each.k = 2);",
		"next <- first(neighbors).on;",
		"x <- (around where each.on) sum_of each.x / 9;",
		"x <- one_of(around).x / 2 + rate;",
		"x <- (shuffle(around) with_max_of each.k).x;",
		"ask one_of(neighbors) { x <- x / 2 + (around count each.on); }",
		"ask around where (each.x > 0.5) { x <- x * 0.9; }",
		"loop other over: 2 among around { k <- (k + other.k) mod 5; }",
		"next <- flip(0.3) or windy and k = 3;",
		"x <- x * 0.5 + season;",
		"k <- length(ant overlapping self);",
		"do settle;",
	}
	animalDeeds = []string{
		"k <- length(ant at_distance 3);",
		"k <- k + ((bee at_distance 4) count (each.x > x));",
		"list<bee> near <- bee at_distance 2.5; k <- empty(near) ? 0 : near sum_of each.k mod 11;",
		"list<ant> close <- ant at_distance 2.5; x <- empty(close) ? x : first(close).x;",
		"x <- ((ant at_distance 3) sum_of each.x) / 7;",
		"on <- (bee at_distance 3) all_match (each.k > 1);",
		"on <- !empty((rock at_distance 4) where (each.x > 0.5));",
		"k <- length(plot overlapping circle(2));",
		"x <- plot(location) = nil ? 0.0 : plot(location).x;",
		"x <- rnd(1.0);",
		"k <- rnd(length(bee at_distance 3));",
		"x <- x + season + length(diary);",
		"visits <- visits + k;",
		"if x > 0.97 and cycle = 2 { do die; }",
		"do settle;",
	}
	animalMoves = []string{
		"do wander speed: 0.3;",
		"do move speed: 0.3 heading: 40.0 * k;",
		"do goto target: {22, 14} speed: 0.3;",
		"do goto target: first(rock) speed: 0.2 + min(0.1, real_speed);",
		"location <- location + {0.2, -0.1};",
	}
	graphs = []string{
		"as_edge_graph(road)",
		"as_edge_graph(road) with_weights weights",
		"directed(as_edge_graph(road))",
		"as_edge_graph(road) with_shortest_path_algorithm #Dijkstra",
	}
	goals = []string{"any_location_in(one_of(road))", "first(one_of(road).shape.points)", "one_of(road).location + {rnd(-0.6, 0.6), rnd(-0.6, 0.6)}", "one_of(rock).location"}
	trips = []string{
		"do goto target: goal on: network speed: 0.3;",
		"do goto target: goal on: network recompute_path: false;",
		"do goto target: goal on: network move_weights: weights;",
		"do goto target: home on: network;",
	}
)

type lean struct {
	*rand.Rand
	out strings.Builder
}

func (g *lean) line(format string, args ...any) { fmt.Fprintf(&g.out, format+"\n", args...) }

func (g *lean) pick(from []string) string { return from[g.IntN(len(from))] }

// steps returns up to so many statements, which may be none.
func (g *lean) steps(from []string, most int) (text string) {
	for _, i := range g.Perm(len(from))[:g.IntN(most+1)] {
		text += from[i] + " "
	}
	return text
}

// NewLean returns a split model with short steps, which can do without much that others need. Some of its agents travel on roads.
func NewLean(seed uint64) Model {
	g := &lean{Rand: rand.New(rand.NewPCG(seed, 0x6c65616e))}
	g.line("model lean%d", seed)
	g.world()
	g.line("grid plot width: 22 height: 14 neighbors: %d {", 4+4*g.IntN(2))
	g.line("int k; float x <- rnd(1.0); bool on <- flip(0.4); bool next; list<plot> around <- self neighbors_at 1;")
	g.line("action settle { on <- next or k = 2; }\naction tend { %s}", g.steps(cellDeeds[:len(cellDeeds)-1], 1))
	g.line("reflex { %s}\nreflex when: k != 1 { %s}\n}", g.steps(cellDeeds, 2), g.steps(cellDeeds, 1))
	for _, name := range []string{"ant", "bee"} {
		g.line("species %s skills: [moving] {\nint k; float x <- rnd(1.0); bool on;\naction settle { k <- k + int(on); }", name)
		g.line("reflex { %s}\nreflex { %s}\nreflex { %s}\n}", g.steps(animalDeeds, 1), g.steps(animalMoves, 1), g.steps(animalDeeds, 2))
	}
	g.line("species rock { float x <- rnd(1.0); geometry shape <- %s; }\nspecies road {}", g.pick([]string{"square(1.5)", "point(location)"}))
	g.line("species walker skills: [moving] {\nfloat speed <- rnd(0.1, 0.3); float x; point goal; rock home <- one_of(rock);")
	g.line("reflex when: goal = nil or location = goal { goal <- %s; }", g.pick(goals))
	g.line("reflex { loop times: 3 { %s } %s }\n}", g.pick(trips), g.pick([]string{"", "x <- rnd(1.0);"}))
	g.line("experiment main { output { monitor \"visits\" value: visits; } }")
	return Model{Text: g.out.String(), Cycles: 5 + g.IntN(6), Species: []string{"plot", "ant", "bee", "walker"}, Totals: []Total{{"visits", "sum"}}}
}

// world lays out roads on a crooked lattice with gaps. A few have more than the thousand from which GAMA searches otherwise.
func (g *lean) world() {
	graph, columns := g.pick(graphs), 8+g.IntN(8)
	if g.IntN(5) == 0 {
		columns = 33
	}
	g.line(`global {
geometry shape <- rectangle(44, 28);
int visits; float rate <- 0.25; bool windy <- %t; float season; list<int> diary; list<int> secret;
graph network; map<road, float> weights;
action pave (point a, point b) {
	if flip(0.95) {
		point bend <- (a + b) / 2 + {rnd(-0.1, 0.1), rnd(-0.1, 0.1)};
		create road { shape <- polyline([a, bend, b]); }
		if %t and flip(0.8) { create road { shape <- polyline([b, bend, a]); } }
	}
}
init {
	int columns <- %d; int rows <- (columns * 2) div 3; float side <- 42 / columns;
	list<point> places <- range(columns * rows - 1) collect {((each mod columns) + rnd(0.2, 0.8)) * side, ((each div columns) + rnd(0.2, 0.8)) * side};
	loop i from: 0 to: columns * rows - 1 {
		if i mod columns < columns - 1 { do pave(places[i], places[i + 1]); }
		if i < columns * (rows - 1) { do pave(places[i], places[i + columns]); }
	}
	weights <- road as_map (each::each.shape.perimeter * rnd(1.0, 3.0));
	network <- %s;
	create rock number: 12 { location <- one_of(road).location + {0.3, 0.2}; }
	create ant number: 50; create bee number: 40;
	create walker number: 30 { location <- %s; }
}
reflex { season <- rnd(1.0); diary << cycle; secret << length(secret); }
reflex { ask plot%s { do tend; } }
}`, g.IntN(2) == 0, strings.HasPrefix(graph, "directed"), columns, graph, g.pick(goals[:2]), g.pick([]string{"", " where (each.k < 4 * season)"}))
}
