package flame

import (
	"cmp"
	"math"
	"slices"

	"github.com/gamapar/gamapar/lp"
)

// A board has the messages of one name. Each stays for a cycle's worth of passes, and so is
// offered to every function once.
type board struct {
	record
	name   string
	number int
	x, y   int // slots
	// read, ranged and shared say that some input takes it at all, by range, and from other LPs.
	read, ranged, shared bool

	messages []*message
	unsent   []*message
}

type message struct {
	board  *board
	sender *agent
	// moment is that of the pass that posted it, and number counts the sender's outputs in that pass.
	moment, number int
	to             int
	values         []any
}

func compareMessages(a, b *message) int {
	return cmp.Or(a.moment-b.moment, a.sender.id-b.sender.id, a.number-b.number)
}

// expire drops the messages from before a moment.
func (b *board) expire(moment int) {
	b.messages = slices.DeleteFunc(b.messages, func(m *message) bool { return m.moment < moment })
}

// A delivery sorts the messages of one input by who may get them.
type delivery struct {
	toAll   []*message
	toGroup map[int][]*message
	toAgent map[*agent][]*message
}

// deliver judges ranges by where the agents are as the pass begins.
func (m *machine) deliver(f *function, in input) (d delivery) {
	if len(in.board.messages) == 0 {
		return d
	}
	d.toGroup, d.toAgent = map[int][]*message{}, map[*agent][]*message{}
	for _, post := range in.board.messages {
		at := lp.Point{X: number(post.values[in.board.x]), Y: number(post.values[in.board.y])}
		give := func(a *agent) {
			if a.species == f.species && a.current == f.from && f.runs(a) && (in.radius == none || length(a.at().X-at.X, a.at().Y-at.Y) <= in.radius) &&
				(in.from == fromAll || a == post.sender || in.from == fromGroup && a.group == post.sender.group) {
				d.toAgent[a] = append(d.toAgent[a], post)
			}
		}
		switch {
		case post.to != none:
			give(m.byID(post.to))
		case in.from == fromSelf:
			give(post.sender)
		case in.radius != none:
			m.grid.around(at, give)
		case in.from == fromGroup:
			d.toGroup[post.sender.group] = append(d.toGroup[post.sender.group], post)
		default:
			d.toAll = append(d.toAll, post)
		}
	}
	slices.SortFunc(d.toAll, compareMessages)
	return d
}

// of returns an agent's messages in the order of posting. It hears none from before its state began.
func (d delivery) of(a *agent) []*message {
	all := slices.DeleteFunc(slices.Concat(d.toAll, d.toGroup[a.group], d.toAgent[a]), func(m *message) bool { return m.moment < a.since })
	slices.SortFunc(all, compareMessages)
	return all
}

// A grid finds the agents near a message. Its cells are wider than any range.
type grid struct {
	side  float64
	cells map[cell][]*agent
}

type cell [2]int

func newGrid(passes []*function) grid {
	g := grid{math.SmallestNonzeroFloat32, map[cell][]*agent{}}
	for _, f := range passes {
		for _, in := range f.inputs {
			g.side = max(g.side, in.radius*1.001)
		}
	}
	return g
}

func (g grid) cellAt(p lp.Point) cell {
	const far = 1 << 40 // beyond which a division's rounding could skip a cell
	return cell{int(max(-far, min(far, math.Floor(p.X/g.side)))), int(max(-far, min(far, math.Floor(p.Y/g.side))))}
}

func (g grid) insert(a *agent) {
	a.cell = g.cellAt(a.at())
	g.cells[a.cell] = append(g.cells[a.cell], a)
}

// follow keeps up with an agent that may have moved.
func (g grid) follow(a *agent) {
	if !a.listens || g.cellAt(a.at()) == a.cell {
		return
	}
	left := g.cells[a.cell]
	left[slices.Index(left, a)] = left[len(left)-1]
	if g.cells[a.cell] = left[:len(left)-1]; len(left) == 1 {
		delete(g.cells, a.cell)
	}
	g.insert(a)
}

func (g grid) around(p lp.Point, visit func(*agent)) {
	centre := g.cellAt(p)
	for i := range 9 {
		for _, a := range g.cells[cell{centre[0] + i%3 - 1, centre[1] + i/3 - 1}] {
			visit(a)
		}
	}
}
