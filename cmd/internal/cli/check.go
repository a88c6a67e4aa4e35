package cli

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/format/foreign"
	"github.com/exactvlp/exactvlp/internal/crosscheck"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// checkFlags holds the flags that only check has.
type checkFlags struct {
	tolerance number
	all       bool
}

func (a *app) checkCommand() *cobra.Command {
	f := checkFlags{tolerance: number{rat.MustParse(exactvlp.DefaultTolerance)}}
	cmd := &cobra.Command{
		Use:   "check FILE RESULT",
		Short: "Judge another solver's output against the exact, verified image",
		Long: `Solve the problem in FILE, verify the answer, and judge each item of RESULT
against it. RESULT is Bensolve's _img_p.sol (with the files beside it), inner's
.res, the output of cddlib or lrs, a CSV of points, or a result or solution in JSON.

The tolerance only pairs rounded numbers with exact ones. Output in an exact
format must be exact, unless --tol is given. The exit status is 0 if RESULT
agrees, and 1 if it does not.

A certificate may be about a projection, the relaxation, or decimals read as
fractions. The verdict is then about that too, and its first line says so. A referee
should add --strict, which rejects what the flags given here do not ask for.`,
		Example: `  exactvlp check problem.vlp problem_img_p.sol
  exactvlp check problem.vlp points.csv --certificate problem.cert --strict --tol 1e-4
  exactvlp check polytope.ine shadow.ext --keep 1,2,3
  exactvlp check problem.vlp solution.json`,
		Args: arguments("FILE", "RESULT"),
		RunE: func(cmd *cobra.Command, args []string) error {
			a.given = cmd.Flags().Changed
			return a.check(args[0], args[1], f)
		},
	}
	a.addSolverFlags(cmd)
	a.addMethodFlags(cmd)
	cmd.Flags().Var(&f.tolerance, "tol", "pair y with a true v if |y - v| <= `T` * max(1, |y|) in every coordinate")
	cmd.Flags().Lookup("tol").DefValue = exactvlp.DefaultTolerance
	cmd.Flags().StringVar(&a.certificate, "certificate", "", "take the image from the certificate in `FILE`, and solve nothing")
	a.addRefereeFlags(cmd, "RESULT")
	cmd.Flags().BoolVar(&f.all, "all", false, "also list the items that are right")
	cmd.Flags().BoolVar(&a.json, "json", false, "print the report as JSON, with every item")
	return cmd
}

func (a *app) check(problemPath, resultPath string, f checkFlags) error {
	if a.certificate == "" {
		if err := a.checkDestinations(problemPath); err != nil {
			return err
		}
	}
	q, err := a.readQuestion(problemPath, a.certificate, true)
	if err != nil {
		return err
	}
	j, err := a.planCheck(problemPath, q)
	if err != nil {
		return err
	}
	theirs, certificate := new(model.Reported), q.certificate
	if q.mismatch() == "" { // or else the certificate is rejected, whatever the result holds
		if theirs, err = a.readReported(resultPath, j.problem); err != nil {
			return err
		}
	}
	theirs.Exact = theirs.Exact && !a.given("tol")
	var report *exactvlp.CheckReport
	err = a.longCall(func(ctx context.Context) (err error) {
		if certificate == nil {
			o := a.solverOptions()
			o.Certificate = true
			result, err := a.runJob(ctx, j, o)
			if err != nil {
				return err
			}
			certificate = result.Certificate
		}
		report, err = exactvlp.Check(ctx, j.input.Problem, theirs, exactvlp.CheckOptions{
			Tolerance: &f.tolerance.Rat, Certificate: certificate, Strict: a.strict, Reading: q.asked,
			Threads: a.threads, Progress: a.verifyOptions().Progress,
		})
		if err != nil && a.certificate != "" {
			return fmt.Errorf("%s: %w", displayName(a.certificate), err)
		}
		return err
	})
	if err != nil {
		return err
	}
	report.Limits = append(report.Limits, a.unrecordedLimits(problemPath)...)
	if report.Solution != nil {
		report.Solution.Limits = report.Limits
	}
	if theirs.Exact && slices.ContainsFunc(report.Findings, func(f model.Finding) bool { return f.Verdict == model.VerdictClose }) {
		report.Notes = append(report.Notes, "the result is in an exact format, so an item that is only close is wrong; --tol accepts rounding")
	}
	if f.all {
		return a.printVerdict(fullReport{report}, report.Agrees)
	}
	return a.printVerdict(report, report.Agrees)
}

// planCheck returns the job whose result the other solver's is compared with.
func (a *app) planCheck(path string, q question) (*job, error) {
	switch {
	case q.asked.Projection:
		return a.planProjection(path, q.input, q.asked)
	case q.input.CDD != nil:
		return a.planConvert(path, q.input)
	}
	return a.planSolve(path, q.input)
}

func (a *app) readReported(path string, p *model.Problem) (*model.Reported, error) {
	if extension(path) == ".sol" { // Bensolve's other files are read with it
		return foreign.ReadFile(path, p, a.readingOptions(path))
	}
	in, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer in.Close()
	return foreign.Read(in, p, a.readingOptions(path))
}

// A fullReport also lists the items that are right.
type fullReport struct{ *exactvlp.CheckReport }

func (r fullReport) String() string {
	lines := []string{r.CheckReport.String()}
	for i := range r.Findings {
		if f := &r.Findings[i]; !f.Wrong {
			if len(lines) == 1 {
				lines = append(lines, "right:")
			}
			lines = append(lines, "  "+crosscheck.Names(r.Coordinates).Describe(f))
		}
	}
	return strings.Join(lines, "\n")
}
