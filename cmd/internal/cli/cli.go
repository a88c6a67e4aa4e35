// Package cli is the exactvlp command.
package cli

import (
	"fmt"
	"io"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/cmd/internal/limit"
	"github.com/exactvlp/exactvlp/cmd/internal/process"
	"github.com/exactvlp/exactvlp/cmd/internal/progress"
	"github.com/exactvlp/exactvlp/cmd/internal/serve"
	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

// An app is one invocation of the command.
type app struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	began          time.Time
	stdinTaken     bool
	request        *serve.Request    // nil unless the serve command runs this one
	display        *progress.Display // once the flags are read
	watch          *limit.Watch
	abandoned      atomic.Bool // some work did not return in time
	stopReported   atomic.Bool
	writing        atomic.Pointer[unwrittenError] // what to say if the process ends now
	drafts         *[]*atomicfile.Draft           // within writeTogether
	flags
}

func newApp(stdin io.Reader, stdout, stderr io.Writer) *app {
	return &app{stdin: stdin, stdout: stdout, stderr: stderr, began: time.Now(), watch: limit.NewWatch()}
}

// Main runs the command and returns its exit status. After a stop, work that did
// not answer may still be running, so the process should exit.
func Main(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	return int(newApp(stdin, stdout, stderr).execute(args))
}

func (a *app) execute(args []string) exitStatus {
	root := a.rootCommand()
	root.SetArgs(args)
	return a.run(root.Execute)
}

// run runs the command until it returns, or the watch gives up on it.
func (a *app) run(command func() error) (status exitStatus) {
	defer a.watch.Quit()
	done := make(chan exitStatus, 1)
	go func() { done <- a.conclude(catchPanic(command)) }()
	select {
	case status = <-done:
	case <-a.watch.Command().Done():
		status = exitStopped
		if !a.stopReported.Load() {
			process.LastWords(func() { a.reportStop(a.writing.Load()) })
		}
	}
	if shortage := a.watch.Shortage(); status == exitStopped && shortage != "" {
		process.LastWords(func() { a.say("exactvlp: " + shortage) })
	}
	return status
}

func (a *app) rootCommand() *cobra.Command {
	root := &cobra.Command{
		Use:   "exactvlp",
		Short: "Solve vector linear programs and polyhedral projections exactly, with proof",
		Long: `exactvlp solves vector linear programs, multi-objective linear programs and
polyhedral projections in exact rational arithmetic, and proves its answers.

FILE is a problem (.vlp, .mps, .mop, .lp, .mof.json, SBML, COBRA's JSON, or our own
JSON) or a polyhedron (.ine, .ext, JSON, or a table of points such as CSV), gzipped
or not; "-" is standard input.

Exit status: 0 answered, verified or agrees; 1 rejected or disagrees;
2 bad usage or input; 3 stopped early; 4 an internal error.`,
		Example: `  exactvlp solve problem.vlp --certificate problem.cert
  exactvlp verify problem.vlp problem.cert`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,

		PersistentPreRunE: func(*cobra.Command, []string) error { return a.startLimits() },
	}
	root.SetIn(a.stdin)
	root.SetOut(a.stdout)
	root.SetErr(a.stderr)
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		return fmt.Errorf("%w (see \"%s --help\")", err, cmd.CommandPath())
	})
	root.PersistentFlags().BoolVarP(&a.quiet, "quiet", "q", false, "print no progress and no warnings")
	for _, build := range a.neededCommands() {
		cmd := build()
		if cmd.Flags().Lookup("time-limit") == nil {
			a.addLimitFlags(cmd)
		}
		root.AddCommand(cmd)
	}
	if a.request == nil {
		root.AddCommand(a.serveCommand(), a.jobCommand())
	}
	return root
}

func (a *app) commands() []func() *cobra.Command {
	return []func() *cobra.Command{
		a.solveCommand, a.projectCommand, a.convertCommand,
		a.calcCommand,
		a.containsCommand, a.redundantCommand, a.describeCommand,
		a.verifyCommand, a.checkCommand, a.showCommand, a.plotCommand, a.exportCommand,
	}
}

// version is the module's version as the Go tool recorded it.
var version = sync.OnceValue(func() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
})

// arguments demands exactly the named arguments.
func arguments(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("%s is missing; usage: %s", names[len(args)], cmd.UseLine())
		case len(args) > len(names):
			return fmt.Errorf("unexpected argument %q; usage: %s", args[len(names)], cmd.UseLine())
		}
		return nil
	}
}

// say prints a line on standard error, clear of the progress line.
func (a *app) say(message string) {
	if a.display != nil {
		defer a.display.Pause()()
	}
	fmt.Fprintln(a.stderr, message)
}

func (a *app) warn(message string) {
	if !a.quiet {
		a.say("warning: " + message)
	}
}
