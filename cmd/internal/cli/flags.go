package cli

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/limit"
	"github.com/exactvlp/exactvlp/rat"
)

// flags holds the values of the flags that several commands share.
type flags struct {
	quiet bool
	readingFlags
	projectionFlags
	refereeFlags
	structureFlags
	weightsFlags
	latexFlags
	symmetryFlags
	clusterFlags

	threads     int
	timeLimit   duration
	memoryLimit limit.Bytes
	exactOnly   bool

	route, algorithm   string
	checkpoint         string
	checkpointInterval duration
	eps                number
	direction          vector

	json, solution      bool
	exact, all          bool
	output, format      string
	certificate, bundle string
	derivation          string // the command that made up the problem, if no file holds it
	digits              int
}

// maxDigits bounds --digits.
const maxDigits = 10_000

func (f *flags) addLimitFlags(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.threads, "threads", 0, "use at most `N` threads (default: all cores)")
	cmd.Flags().Var(&f.timeLimit, "time-limit", "stop after this time, such as 90s or 2h")
	cmd.Flags().Var(&f.memoryLimit, "memory-limit", "stop before using this much memory, such as 16G (default: what the system allows)")
}

// addSolverFlags adds the flags of every command that computes an image.
func (f *flags) addSolverFlags(cmd *cobra.Command) {
	f.addReadingFlags(cmd)
	f.addLimitFlags(cmd)
	cmd.Flags().BoolVar(&f.exactOnly, "exact-only", false, "take no proposals from floating point (slower, same image)")
	cmd.Flags().StringVar(&f.checkpoint, "checkpoint", "", "save the run to `FILE`, and continue from it if it exists")
	cmd.Flags().Var(&f.checkpointInterval, "checkpoint-interval", "time between two checkpoints (default 1m)")
}

func (f *flags) addMethodFlags(cmd *cobra.Command) {
	addChoice(cmd, &f.route, "route", "way to the image", "auto", "projection", "classical", "direct")
	f.addAlgorithmFlag(cmd)
}

func (f *flags) addAlgorithmFlag(cmd *cobra.Command) {
	addChoice(cmd, &f.algorithm, "algorithm", "way to find the vertices and facets", "auto", "outer", "inner", "adjacency")
}

func (f *flags) addApproximationFlags(cmd *cobra.Command) {
	cmd.Flags().Var(&f.eps, "eps", "stop at a proved error of `E` times the direction")
	cmd.Flags().Var(&f.direction, "direction", "direction of the error, in the ordering cone (default: the duality parameter)")
}

func (f *flags) addOutputFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.json, "json", false, "print the whole result as JSON")
	cmd.Flags().BoolVar(&f.solution, "solution", false, "also give the points and directions x that generate the image")
	cmd.Flags().StringVar(&f.certificate, "certificate", "", "write a certificate to `OUT`")
	cmd.Flags().StringVar(&f.bundle, "bundle", "", "write the problem, certificate, tables and a figure into `DIR`")
	f.addPresentationFlags(cmd, resultFormatNames()...)
	f.addStructureFlags(cmd)
	f.addWeightsFlag(cmd)
}

// addPresentationFlags adds the flags that say where a result goes, and how it looks.
func (f *flags) addPresentationFlags(cmd *cobra.Command, formats ...string) {
	cmd.Flags().StringVarP(&f.output, "output", "o", "", "write the result to `OUT`, in the format of its extension")
	addChoice(cmd, &f.format, "format", "format of the result", formats...)
	f.addNumberFlags(cmd)
	cmd.Flags().BoolVar(&f.all, "all", false, "list every row in the summary, however many there are")
	f.addLatexFlags(cmd)
}

func (f *flags) addNumberFlags(cmd *cobra.Command) {
	cmd.Flags().IntVar(&f.digits, "digits", 0, "give decimals, correctly rounded to `N` significant digits")
	cmd.Flags().BoolVar(&f.exact, "exact", false, "show every number exactly, and shorten nothing")
}

func (f *flags) checkDigits() error {
	if f.digits < 0 || f.digits > maxDigits {
		return fmt.Errorf("--digits is %d; it must be from 1 to %d", f.digits, maxDigits)
	}
	return nil
}

// addChoice adds a flag whose values the help and the shell completion list.
func addChoice(cmd *cobra.Command, value *string, name, usage string, choices ...string) {
	cmd.Flags().StringVar(value, name, "", usage+": "+strings.Join(choices, ", "))
	// This fails only for a flag that does not exist, or has a completion already.
	_ = cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// solverOptions returns the library's options for the flags. Call it inside longCall.
func (a *app) solverOptions() exactvlp.Options {
	o := exactvlp.Options{
		Solution: a.solution, Certificate: a.certificate != "" || a.bundle != "", ShortCertificate: true,
		Route: exactvlp.Route(a.route), Algorithm: exactvlp.Algorithm(a.algorithm),
		Threads: a.threads, ExactOnly: a.exactOnly, Eps: a.eps.Rat, Direction: rat.Vec(a.direction),
		Checkpoint: a.checkpoint, CheckpointInterval: time.Duration(a.checkpointInterval),
		Warn: func(err error) { a.say("exactvlp: " + err.Error()) },
	}
	if !a.quiet {
		o.Progress = a.display.Solving
	}
	return o
}

// A duration is a flag such as "1m30s", or a bare number of seconds.
type duration time.Duration

func (*duration) Type() string { return "D" }

func (d *duration) String() string {
	if *d == 0 {
		return ""
	}
	return time.Duration(*d).String()
}

func (d *duration) Set(text string) error {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += "s"
	}
	value, err := time.ParseDuration(text)
	if err != nil || value <= 0 {
		return errors.New("give a positive time, such as 90s or 2h")
	}
	*d = duration(value)
	return nil
}

// A number is a flag that holds an exact number, 0 or more.
type number struct{ rat.Rat }

func (*number) Type() string { return "number" }

func (n *number) Set(text string) (err error) {
	if n.Rat, err = rat.Parse(text); err == nil && n.Sign() < 0 {
		return errors.New("it must not be negative")
	}
	return err
}

// A vector is a flag such as "1,1/2,0.1".
type vector rat.Vec

func (*vector) Type() string { return "c1,c2,..." }

func (v *vector) String() string {
	if *v == nil {
		return ""
	}
	return rat.Vec(*v).String()
}

func (v *vector) Set(text string) error {
	*v = nil
	for field := range strings.SplitSeq(text, ",") {
		x, err := rat.Parse(strings.TrimSpace(field))
		if err != nil {
			return err
		}
		*v = append(*v, x)
	}
	return nil
}
