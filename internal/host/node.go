package host

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"github.com/gamapar/gamapar/internal/filehash"
	"github.com/gamapar/gamapar/internal/room"
	"github.com/gamapar/gamapar/internal/slurm"
)

// A Node is a host that Slurm has allotted. Nobody has listed the model's data for it, so it
// reads the files where they are, and gets no copies.
type Node struct {
	slurm.Node
	// Root is the folder from which the coordinator's orders name the model. Model is that name,
	// or "" for a built-in one, and Hash shows that the node sees the same file.
	Root, Model, Hash string
	// Callback is set anew for each worker.
	Callback Callback
}

// NodeFlag is the worker's flag that has a Node, as JSON.
const NodeFlag = "node"

// start runs this program on the node, as a worker for this process alone.
func (n Node) start(ctx context.Context, silence time.Duration) (*pipes, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	phone, callback, err := newPhone()
	if err != nil {
		return nil, err
	}
	defer phone.Close()
	n.Callback = callback
	data, err := json.Marshal(n)
	if err != nil {
		return nil, err
	}
	// srun would wait for ever for a node that is down.
	limited, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	p, err := connect(limited, apart(n.Command(self, "worker", "--"+NodeFlag, string(data))), phone.answer)
	if err != nil && errors.Is(limited.Err(), context.DeadlineExceeded) {
		err = fmt.Errorf("srun did not start gamapar within %v", silence)
	}
	return p, err
}

// Relayed reports whether a node could not call back, so that all goes through Slurm.
func (s *Session) Relayed() bool { return s.Host.Node != nil && !s.pipes.called }

// Keep holds this process, and the GAMAs that it starts, to what was allotted. Not every cluster does that itself.
func Keep(n slurm.Node) {
	runtime.GOMAXPROCS(min(runtime.GOMAXPROCS(0), n.Cores))
	room.Allot(int64(n.Mebibytes) << 20)
}

// ServeNode is ServePipes on the node of a NodeFlag. The worker's folder is then a temporary
// one: nodes share their homes, but not always their locks.
func (w *Worker) ServeNode(ctx context.Context, flag string, in io.Reader, out io.WriteCloser) (err error) {
	var n Node
	if err := json.Unmarshal([]byte(flag), &n); err != nil || n.Cores < 1 {
		return fmt.Errorf("--%s is for gamapar's own use", NodeFlag)
	}
	if path := filepath.Join(n.Root, n.Model); n.Model != "" {
		if hash, err := filehash.OfBytes(path); err != nil || hash != n.Hash {
			return fmt.Errorf("it does not see the same %s; put the model in a folder that the nodes share", path)
		}
	}
	Keep(n.Node)
	open := w.Open
	w.Open = func(files, scratch, gama string) (Station, Info) {
		if n.Model != "" {
			files = n.Root
		}
		station, info := open(files, scratch, gama)
		info.Cores = n.Cores
		return station, info
	}
	if w.Dir, err = os.MkdirTemp("", "gamapar-node-"); err != nil {
		return err
	}
	defer os.RemoveAll(w.Dir)
	if call := n.Callback.dial(ctx, os.Getenv("SLURM_LAUNCH_NODE_IPADDR"), out); call != nil {
		in, out = call, call
	}
	return w.ServePipes(ctx, in, out)
}
