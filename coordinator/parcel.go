package coordinator

import (
	"encoding/binary"
	"errors"
	"math"

	"github.com/gamapar/gamapar/lp"
)

// On a wire a change is a parcel: its length, a label that says who and where, and the rest. A core
// that only relays it reads the label and copies the bytes.
type parcel struct {
	lp.Change
	// raw is the whole, if it came by a wire. unread is what follows the label, until that is in Change.
	raw, unread []byte
	err         error
	carried     []*wire // that have it
}

// maxDepth is how deeply the values in a parcel may nest.
const maxDepth = 256

var errParcel = errors.New("a change is malformed")

func appendParcel(b []byte, c *lp.Change) []byte {
	start := len(b)
	b = append(binary.AppendUvarint(binary.AppendUvarint(append(b, 0, 0, 0, 0), uint64(c.Species)), uint64(c.ID)), byte(c.Fate))
	for _, x := range [...]float64{c.From.X, c.From.Y, c.At.X, c.At.Y, c.Z} {
		b = binary.LittleEndian.AppendUint64(b, math.Float64bits(x))
	}
	if b = binary.AppendVarint(b, int64(c.Next)); c.Fields == nil {
		b = append(b, 0)
	} else {
		b = binary.AppendUvarint(append(b, 1), uint64(len(c.Fields)))
	}
	for _, field := range c.Fields {
		b = binary.AppendUvarint(b, uint64(field))
	}
	b = appendItems(b, c.Attrs)
	binary.LittleEndian.PutUint32(b[start:], uint32(len(b)-start))
	return b
}

// The byte of a value's kind also says which of its parts follow.
const (
	hasInt = 1 << (4 + iota)
	hasFloat
	hasText
	hasItems
)

func appendItems(b []byte, values []lp.Value) []byte {
	b = binary.AppendUvarint(b, uint64(len(values)))
	for i := range values {
		v, at := &values[i], len(b)
		if b = append(b, byte(v.Kind)); v.Int != 0 {
			b = binary.AppendVarint(b, v.Int)
			b[at] |= hasInt
		}
		if bits := math.Float64bits(v.Float); bits != 0 {
			b = binary.LittleEndian.AppendUint64(b, bits)
			b[at] |= hasFloat
		}
		if v.Text != "" {
			b = appendText(b, v.Text)
			b[at] |= hasText
		}
		if len(v.Items) > 0 {
			b = appendItems(b, v.Items)
			b[at] |= hasItems
		}
	}
	return b
}

// next reads the label of the first of some parcels, and returns the others.
func (p *parcel) next(b []byte) (others []byte) {
	r := reader{b: b}
	length := int(binary.LittleEndian.Uint32(r.take(4)))
	if length < 4 || length > len(b) {
		p.err = errParcel
		return nil
	}
	r.b, p.raw, p.carried = b[4:length], b[:length], p.carried[:0]
	p.Change = lp.Change{Agent: lp.Agent{Species: int(r.number()), ID: lp.ID(r.number())}, Fate: lp.Fate(r.take(1)[0])}
	p.From, p.At = lp.Point{X: r.float(), Y: r.float()}, lp.Point{X: r.float(), Y: r.float()}
	p.unread, p.err = r.b, r.err
	return b[length:]
}

// open reads the rest.
func (p *parcel) open() {
	if p.unread == nil {
		return
	}
	r := reader{b: p.unread}
	if p.unread, p.Z, p.Next = nil, r.float(), int(r.signed()); r.take(1)[0] != 0 {
		p.Fields = make([]int, r.count())
	}
	for i := range p.Fields {
		p.Fields[i] = int(r.number())
	}
	if p.Attrs = r.items(0); len(r.b) > 0 {
		r.fail()
	}
	p.err = r.err
}

// A reader gives zeros after its first error.
type reader struct {
	b        []byte
	promised int // the items that it has made room for, and not yet read
	err      error
}

func (r *reader) fail() { r.b, r.err = nil, errParcel }

func (r *reader) take(n int) []byte {
	if n > len(r.b) {
		r.fail()
		return make([]byte, n)
	}
	taken := r.b[:n]
	r.b = r.b[n:]
	return taken
}

func (r *reader) float() float64 { return math.Float64frombits(binary.LittleEndian.Uint64(r.take(8))) }

func (r *reader) number() uint64 {
	x, n := binary.Uvarint(r.b)
	if n <= 0 {
		r.fail()
		return 0
	}
	r.b = r.b[n:]
	return x
}

// signed undoes the zig-zag of binary.AppendVarint.
func (r *reader) signed() int64 {
	x := r.number()
	return int64(x>>1) ^ -int64(x&1)
}

// count reads a number of things, each of which needs a byte at least.
func (r *reader) count() int {
	n := r.number()
	if n > uint64(max(0, len(r.b)-r.promised)) {
		r.fail()
		return 0
	}
	return int(n)
}

func (r *reader) items(depth int) []lp.Value {
	if depth > maxDepth {
		r.fail()
	}
	n := r.count()
	if n == 0 {
		return nil
	}
	values := make([]lp.Value, n)
	r.promised += n
	for i := range values {
		r.promised--
		v, head := &values[i], r.take(1)[0]
		if v.Kind = lp.Kind(head % hasInt); v.Kind > lp.KindObject {
			r.fail()
		}
		if head&hasInt != 0 {
			v.Int = r.signed()
		}
		if head&hasFloat != 0 {
			v.Float = r.float()
		}
		if head&hasText != 0 {
			v.Text = string(r.take(r.count()))
		}
		if head&hasItems != 0 {
			v.Items = r.items(depth + 1)
		}
	}
	return values
}
