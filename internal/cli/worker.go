package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"path/filepath"
	"syscall"

	"github.com/spf13/cobra"
	"go.uber.org/zap"

	"github.com/gamapar/gamapar/internal/host"
	"github.com/gamapar/gamapar/internal/job"
	"github.com/gamapar/gamapar/internal/textfile"
)

func (a *app) workerCommand() *cobra.Command {
	var address, tokenFile, dir, gama, node string
	var stdio bool
	c := &cobra.Command{
		Use:   "worker",
		Short: "Do the work of runs and batches that name this PC, until Ctrl-C",
		Example: `  gamapar worker --listen :7700    # prints the entry for the hosts file
  gamapar worker                   # for: gamapar run --worker ws://127.0.0.1:7700`,
		Args: cobra.NoArgs,
		RunE: func(c *cobra.Command, _ []string) error {
			// A closed window or a lost link ends a worker in the same orderly way as Ctrl-C.
			ctx, stop := signal.NotifyContext(c.Context(), syscall.SIGHUP)
			defer stop()
			signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
			own, err := filepath.Abs(textfile.Beside("", dir))
			if err != nil {
				return err
			} else if node != "" {
				return job.NewWorker(own, gama, version(), zap.NewNop()).ServeNode(ctx, node, os.Stdin, os.Stdout)
			} else if stdio {
				return job.NewWorker(own, gama, version(), zap.NewNop()).ServePipes(ctx, os.Stdin, os.Stdout)
			}
			return a.serve(ctx, job.NewWorker(own, gama, version(), a.log), address, tokenFile)
		},
	}
	c.Flags().StringVar(&address, "listen", "127.0.0.1:7700", "the `HOST:PORT` to listen on, with TLS and a token beyond loopback; port 0 picks a free one")
	c.Flags().StringVar(&tokenFile, "token-file", "", "a `file` with the token that coordinators must have (default: a new one, beyond loopback)")
	c.Flags().StringVar(&dir, "dir", "~/.gamapar/worker", "the worker's own `folder`")
	c.Flags().StringVar(&gama, "gama", "", "GAMA's `folder` (default: GAMA_HOME, then the usual folders)")
	c.Flags().BoolVar(&stdio, "stdio", false, "serve one coordinator on standard input and output, as over SSH")
	c.Flags().StringVar(&node, host.NodeFlag, "", "serve the coordinator that has started this worker with srun")
	c.Flags().Lookup("stdio").Hidden, c.Flags().Lookup(host.NodeFlag).Hidden = true, true
	return c
}

func (a *app) serve(ctx context.Context, w *host.Worker, address, tokenFile string) error {
	l, err := w.Listen(address, tokenFile)
	if _, refused := errors.AsType[*host.RefusedError](err); refused {
		return job.BadInput(err)
	} else if err != nil {
		return err
	}
	fmt.Fprintln(a.out, "listening on", l.Host.Worker)
	if l.TokenFile != "" {
		fmt.Fprintf(a.out, "Put a copy of %s beside the hosts file, keep it secret, and add:\n\n[[hosts]]\nworker = %q\nfingerprint = %q\ntoken_file = %q\n\n",
			l.TokenFile, l.Host.Worker, l.Host.Fingerprint, filepath.Base(l.TokenFile))
	}
	return w.Serve(ctx, l)
}
