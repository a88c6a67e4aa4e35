// Command bench times exactvlp and its peers side by side, compares and
// verifies the answers, and prints Markdown tables.
//
//	go run ./cmd/internal/bench [flags] [suite…]
//
// Without a suite it runs all of them; -h lists them. Tables go to standard
// output and progress to standard error. The exit status is 1 if an answer of
// exactvlp is rejected, differs from an exact one, or ends in an error. A missed
// target, and a floating-point peer that disagrees, only show in the tables.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"
)

const wallClock, cpuClock = "wall", "cpu"

// settings are the command line.
type settings struct {
	corpus, exactvlp, keep     string
	baseline, write, clock     string
	simulate                   string
	threads                    int
	match                      *regexp.Regexp
	limit, long, budget        time.Duration
	repeat                     int
	skipPeers, skipVerify, cpu bool
	suites                     []suite
}

// A bench is one run of the benchmark.
type bench struct {
	settings
	self     string // this program, which is also the stopwatch
	work     string // holds a folder for each instance
	out, log io.Writer
	trials   map[string]*trial // by instance name, since suites share instances
}

func main() {
	if len(os.Args) == 2 && os.Args[1] == stopwatchArgument {
		os.Exit(stopwatchMain())
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	status := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(status)
}

var errWrongAnswer = errors.New("exactvlp failed, or gave an answer that did not hold up")

func run(ctx context.Context, args []string, out, log io.Writer) int {
	s, err := parseFlags(args, log)
	if err == nil {
		b := &bench{settings: s, out: out, log: log, trials: map[string]*trial{}}
		switch {
		case s.simulate != "":
			err = printSimulation(out, s.simulate)
		case s.write != "":
			err = b.writeProblems()
		default:
			err = b.runSuites(ctx)
		}
	}
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return 0
	}
	fmt.Fprintln(log, "bench:", err)
	if errors.Is(err, errWrongAnswer) {
		return 1
	}
	return 2
}

func parseFlags(args []string, log io.Writer) (settings, error) {
	s := settings{match: regexp.MustCompile("")}
	f := flag.NewFlagSet("bench", flag.ContinueOnError)
	f.SetOutput(log)
	f.StringVar(&s.corpus, "corpus", filepath.Join("..", "shared", "corpus"), "`folder` of the public problems")
	f.StringVar(&s.exactvlp, "exactvlp", "", "time this `program` instead of building one")
	f.StringVar(&s.keep, "keep", "", "keep problems, answers and logs in a new folder inside this `folder`")
	f.StringVar(&s.baseline, "baseline", "", "race against this other exactvlp `program`, in place of all rivals")
	f.IntVar(&s.threads, "threads", 0, "with -baseline, give both programs this many threads (default: the suite's own)")
	f.StringVar(&s.clock, "clock", wallClock, "the `time` that counts in all figures: wall, or cpu for a busy machine")
	f.StringVar(&s.write, "write", "", "run nothing, and write the generated problems into this `folder`")
	f.StringVar(&s.simulate, "simulate", "", "run nothing, and simulate many cores from this `tasks.tsv` of a work folder")
	f.Func("match", "run only the instances whose name matches this `regexp`", func(text string) (err error) {
		s.match, err = regexp.Compile(text)
		return err
	})
	f.DurationVar(&s.limit, "limit", 0, "time limit of each run (default: the suite's own)")
	f.DurationVar(&s.long, "long", 5*time.Second, "the threads suite takes the runs that last longer than this")
	f.IntVar(&s.repeat, "repeat", 5, "most runs of one program on one instance; the best counts")
	f.DurationVar(&s.budget, "budget", 3*time.Second, "a program that has used this much time on an instance is not run again")
	f.BoolVar(&s.skipPeers, "skip-peers", false, "run no other solver")
	f.BoolVar(&s.skipVerify, "skip-verify", false, "make and verify no certificates")
	f.BoolVar(&s.cpu, "cpu", false, "also show CPU times and their ratios")
	all := allSuites()
	f.Usage = func() {
		fmt.Fprint(log, "Usage: go run ./cmd/internal/bench [flags] [suite…]\n\nSuites, with their time limits:\n")
		for _, u := range all {
			fmt.Fprintf(log, "  %-14s %7s  %s\n", u.name, u.limit, u.title)
		}
		fmt.Fprint(log, "\nFlags:\n")
		f.PrintDefaults()
	}
	if err := f.Parse(args); err != nil {
		return s, err
	}
	if s.repeat < 1 || s.limit < 0 || s.long <= 0 || s.budget <= 0 {
		return s, errors.New("-repeat, -budget, -limit and -long must be positive")
	}
	if s.clock != wallClock && s.clock != cpuClock {
		return s, fmt.Errorf("-clock is wall or cpu, not %q", s.clock)
	}
	if s.threads < 0 || s.threads > 0 && s.baseline == "" {
		return s, errors.New("-threads must be positive, and needs -baseline")
	}
	for _, name := range f.Args() {
		i := slices.IndexFunc(all, func(u suite) bool { return u.name == name })
		if i < 0 {
			return s, fmt.Errorf("there is no suite %q: -h lists them, and flags come first", name)
		}
		s.suites = append(s.suites, all[i])
	}
	if s.suites == nil {
		s.suites = all
	}
	return s, nil
}

func (b *bench) runSuites(ctx context.Context) (err error) {
	if b.keep != "" {
		if err := os.MkdirAll(b.keep, 0o755); err != nil {
			return err
		}
	}
	if b.work, err = os.MkdirTemp(b.keep, "exactvlp-bench-"); err != nil {
		return err
	}
	if b.keep == "" {
		defer os.RemoveAll(b.work)
	} else {
		fmt.Fprintln(b.log, "keeping the files in", b.work)
	}
	if err := b.findPrograms(ctx); err != nil {
		return err
	}
	b.printPreamble()
	var faults []string
	for _, s := range b.suites {
		trials, err := b.runSuite(ctx, s)
		if err != nil {
			return fmt.Errorf("suite %s: %w", s.name, err)
		}
		for _, t := range trials {
			if t.faulty() {
				faults = append(faults, t.name)
			}
		}
	}
	if faults != nil {
		return fmt.Errorf("%w: %s", errWrongAnswer, strings.Join(faults, ", "))
	}
	return nil
}

// findPrograms builds exactvlp if need be. It makes paths absolute, because
// every run has a working folder of its own.
func (b *bench) findPrograms(ctx context.Context) (err error) {
	if b.self, err = os.Executable(); err != nil {
		return err
	}
	if b.work, err = filepath.Abs(b.work); err != nil {
		return err
	}
	if b.corpus, err = filepath.Abs(b.corpus); err != nil {
		return err
	}
	if b.exactvlp == "" {
		build := exec.CommandContext(ctx, "go", "build", "-o", b.work, "github.com/exactvlp/exactvlp/cmd/exactvlp")
		build.Stderr = b.log
		if err := build.Run(); err != nil {
			return fmt.Errorf("building exactvlp: %w", err)
		}
		b.exactvlp = filepath.Join(b.work, "exactvlp")
	}
	if b.baseline != "" {
		if b.baseline, err = locate(b.baseline); err != nil {
			return err
		}
	}
	b.exactvlp, err = locate(b.exactvlp)
	return err
}

// locate returns the absolute path of a program.
func locate(program string) (string, error) {
	path, err := exec.LookPath(program)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// runSuite runs the selected instances of s and prints their table.
func (b *bench) runSuite(ctx context.Context, s suite) ([]*trial, error) {
	if b.limit > 0 {
		s.limit = b.limit
	}
	if b.baseline != "" {
		s = b.againstBaseline(s)
	}
	fmt.Fprintf(b.out, "\n## %s\n\n", s.title)
	instances := s.instances()
	var trials []*trial
	var missing []string
	for _, in := range instances {
		if !b.match.MatchString(in.name) {
			continue
		}
		if !b.has(in.source) {
			missing = append(missing, in.name)
			continue
		}
		if in.onlyIfLong != nil {
			long, err := b.isLong(ctx, in.onlyIfLong)
			if err != nil {
				return nil, err
			}
			if !long {
				continue
			}
		}
		t, err := b.try(ctx, in, s.limit)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", in.name, err)
		}
		trials = append(trials, t)
	}
	switch {
	case trials != nil:
		printTable(b.out, s, trials, len(instances), b.cpu)
	case missing == nil:
		fmt.Fprintln(b.out, "No instance was selected.")
	}
	if missing != nil {
		fmt.Fprintf(b.out, "\nSkipped, for want of the corpus: %s.\n", strings.Join(missing, ", "))
	}
	return trials, nil
}
