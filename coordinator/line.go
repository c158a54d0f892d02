package coordinator

import (
	"context"
	"fmt"
	"sync"

	"github.com/gamapar/gamapar/lp"
	"github.com/gamapar/gamapar/lp/pack"
)

// LocalVersion numbers the frames of a Line. Both of its ends must have the same.
const LocalVersion = 1

// A Line carries frames between the main coordinator and a local one, in order. Send and Receive may be
// called from two goroutines at once.
type Line interface {
	Send(frame []byte) error
	// Receive loses no frame if ctx ends.
	Receive(ctx context.Context) ([]byte, error)
	// Close ends any Send that is under way.
	Close() error
}

// RunLocal is the local coordinator of one PC, at the far end of a line from [Options.Local]. It grants to
// the LPs that were named there, in that order, and passes their changes to each other. The main coordinator
// still makes all their other calls, while they have no grant. RunLocal returns when it or the line fails,
// or ctx ends. It closes neither the line nor the LPs, which may still be at work.
func RunLocal(ctx context.Context, line Line, lps []lp.LP) error {
	frame, err := line.Receive(ctx)
	if err != nil {
		return err
	}
	c, err := readCharter(frame, len(lps))
	if err != nil {
		return err
	}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	d := &driver{hub: conservative{c, func() {}}, lps: make([]lp.LP, len(c.links)), couriers: []*courier{newCourier(ctx, line, stop)}}
	for i, number := range c.above.wards {
		d.lps[number] = patient{lps[i], make(chan struct{}, lp.MaxGrants)}
	}
	go d.run(ctx, stop, Options{})
	<-ctx.Done() // an error does not wait for the other LPs
	return context.Cause(ctx)
}

func readCharter(frame []byte, lps int) (c *core, err error) {
	var ch charter
	if err := pack.Decode(frame, &ch); err != nil {
		return nil, fmt.Errorf("malformed frame: %w", err)
	} else if err := ch.check(lps); err != nil {
		return nil, err
	}
	defer distrust(&err)
	return newLocal(ch), nil
}

// distrust turns into an error the panic of a core that was sent nonsense, since a worker has other runs to serve.
func distrust(err *error) {
	if r := recover(); r != nil {
		*err = fmt.Errorf("a frame makes no sense to this coordinator: %v", r)
	}
}

// A patient LP is asked for a report only once it has a grant.
type patient struct {
	lp.LP
	granted chan struct{}
}

func (p patient) Grant(ctx context.Context, g lp.Grant) error {
	if len(p.granted) == cap(p.granted) {
		return fmt.Errorf("more than %d grants are waiting for their reports", lp.MaxGrants)
	}
	err := p.LP.Grant(ctx, g)
	if err == nil {
		p.granted <- struct{}{}
	}
	return err
}

func (p patient) Report(ctx context.Context) (_ lp.Report, err error) {
	select {
	case <-p.granted:
		defer distrust(&err)
		return p.LP.Report(ctx)
	case <-ctx.Done():
		return lp.Report{}, context.Cause(ctx)
	}
}

// A courier sends a wire's packets, so that no core waits for a line. Those that
// are made while it is busy go in one frame.
type courier struct {
	Line
	mutex   sync.Mutex
	waiting []packet
	wake    chan struct{}
}

// A frame takes no more packets beyond about perFrame bytes, of which a message is taken to need perLetter.
const perFrame, perLetter = 1 << 20, 256

// newCourier returns one that works until ctx ends, or until it fails.
func newCourier(ctx context.Context, line Line, fail func(error)) *courier {
	c := &courier{Line: line, wake: make(chan struct{}, 1)}
	go func() {
		for {
			select {
			case <-c.wake:
				if err := c.deliver(); err != nil {
					fail(err)
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}()
	return c
}

func (c *courier) post(p packet) {
	c.mutex.Lock()
	c.waiting = append(c.waiting, p)
	c.mutex.Unlock()
	select {
	case c.wake <- struct{}{}:
	default:
	}
}

func (c *courier) deliver() error {
	c.mutex.Lock()
	packets := c.waiting
	c.waiting = nil
	c.mutex.Unlock()
	for len(packets) > 0 {
		n := 0
		for size := 0; n < len(packets) && size < perFrame; n++ {
			size += len(packets[n].Changes) + perLetter*len(packets[n].Mail)
		}
		if err := send(c, packets[:n]); err != nil {
			return err
		}
		packets = packets[n:]
	}
	return nil
}

func send(line Line, content any) error {
	frame, err := pack.Compact(content)
	if err != nil {
		return err
	}
	return line.Send(frame)
}

func readPackets(frame []byte) (packets []packet, err error) {
	if err := pack.Decode(frame, &packets); err != nil {
		return nil, fmt.Errorf("malformed frame: %w", err)
	}
	return packets, nil
}

// dial delegates to the local coordinators that can be had. The caller closes the couriers' lines, even with an error.
func (c *core) dial(ctx context.Context, o Options, fail func(error)) (couriers []*courier, err error) {
	if o.Local == nil || len(c.links) == 1 {
		return nil, nil
	}
	pcs := o.seating(len(c.links)).pcs()
	lines, errs := make([]Line, len(pcs)), make([]error, len(pcs))
	var group sync.WaitGroup
	for i, lps := range pcs {
		group.Go(func() { lines[i], errs[i] = o.Local(ctx, lps) })
	}
	group.Wait()
	var groups [][]int
	for i, line := range lines {
		if errs[i] != nil {
			err = blame(pcs[i][0], errs[i])
		} else if line != nil {
			groups, couriers = append(groups, pcs[i]), append(couriers, newCourier(ctx, line, fail))
		}
	}
	for i, ch := range c.delegate(groups) {
		if err == nil {
			err = blame(groups[i][0], send(couriers[i], ch))
		}
	}
	return couriers, err
}
