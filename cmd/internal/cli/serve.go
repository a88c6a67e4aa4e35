package cli

import (
	"context"
	"io"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/cmd/internal/process"
	"github.com/exactvlp/exactvlp/cmd/internal/serve"
)

func (a *app) serveCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "serve",
		Short:  "Run the commands that the Python package sends to standard input",
		Hidden: true,
		Args:   arguments(),

		PersistentPreRun: func(*cobra.Command, []string) {}, // each request has its own limits
		RunE: func(*cobra.Command, []string) error {
			ctx, end := context.WithCancel(context.Background())
			defer end()
			status, err := serve.Run(ctx, a.stdin, a.stdout, process.Interrupts(ctx, end), runRequest)
			if err != nil || status < process.ExitStopped {
				return err
			}
			return exitStatus(status)
		},
	}
}

// runRequest is Main for a process that goes on: it leaves the runtime as it found it.
func runRequest(ctx context.Context, r *serve.Request, stdout, stderr io.Writer) int {
	a := newApp(strings.NewReader(""), stdout, stderr)
	a.request = r
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	defer context.AfterFunc(ctx, a.watch.Stop)()
	status := a.execute(r.Args)
	if status < exitStopped {
		a.watch.Wait()
	}
	return int(status)
}

// neededCommands spares a request the making of all commands but its own, which
// would take a fifth of the time of a small one.
func (a *app) neededCommands() []func() *cobra.Command {
	all := a.commands()
	if a.request != nil && len(a.request.Args) > 0 {
		if k := slices.Index(commandNames(), a.request.Args[0]); k >= 0 {
			return all[k : k+1]
		}
	}
	return all
}

var commandNames = sync.OnceValue(func() (names []string) {
	for _, build := range new(app).commands() {
		names = append(names, build().Name())
	}
	return names
})
