// Package network connects a hub to its nodes, in real or in simulated time. Both
// are state machines, so a protocol is written once for the two.
package network

import (
	"context"
	"runtime"
	"sync"
)

// A Packet goes from the hub to a node.
type Packet[Down any] struct {
	To   int
	Body Down
}

// A Hub is the middle of a star of links, each of which keeps its packets in order.
type Hub[Down, Up any] interface {
	Receive(from int, packet Up) error
	// Dispatch is called at the start and after each Receive.
	Dispatch() (packets []Packet[Down], over bool, err error)
}

// A Node is one LP's end of a link.
type Node[Down, Up any] interface {
	Receive(packet Down)
	// Work does one piece of work and returns the packet for the hub, or nil if there
	// is nothing to do until the next Receive.
	Work(ctx context.Context) (*Up, error)
}

// Run gives each node a goroutine, and returns when the hub says that it is over.
func Run[Down, Up any](ctx context.Context, hub Hub[Down, Up], nodes []Node[Down, Up]) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	var mutex sync.Mutex // guards the hub, and these two
	var over bool
	queues := make([][]Down, len(nodes))
	wake := make([]chan struct{}, len(nodes))
	for i := range wake {
		wake[i] = make(chan struct{}, 1)
	}
	dispatch := func() {
		packets, finished, err := hub.Dispatch()
		for _, p := range packets {
			queues[p.To] = append(queues[p.To], p.Body)
			select {
			case wake[p.To] <- struct{}{}:
			default:
			}
		}
		if over = over || finished; over || err != nil {
			stop(err)
		}
	}
	// exchange hands a node's packet to the hub, and returns those for the node.
	exchange := func(i int, up *Up) (arrived []Down) {
		mutex.Lock()
		defer mutex.Unlock()
		if up != nil {
			if err := hub.Receive(i, *up); err != nil {
				stop(err)
			} else {
				dispatch()
			}
		}
		arrived, queues[i] = queues[i], nil
		return arrived
	}
	dispatch()
	var group sync.WaitGroup
	for i, node := range nodes {
		group.Go(func() {
			for up, err := (*Up)(nil), error(nil); ctx.Err() == nil; {
				for _, packet := range exchange(i, up) {
					node.Receive(packet)
				}
				if up, err = node.Work(ctx); err != nil {
					stop(err)
				} else if up != nil {
					runtime.Gosched() // with more nodes than cores, the one furthest behind must get its turn
				} else {
					select {
					case <-wake[i]:
					case <-ctx.Done():
					}
				}
			}
		})
	}
	group.Wait()
	if over {
		return nil
	}
	return context.Cause(ctx)
}
