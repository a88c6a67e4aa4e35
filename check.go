package exactvlp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/crosscheck"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/verify"
)

// DefaultTolerance is the tolerance of [Check], unless CheckOptions says otherwise.
const DefaultTolerance = "1e-6"

// CheckOptions configure [Check].
type CheckOptions struct {
	// Tolerance lets a reported y stand for a true v if, in every coordinate,
	// |y − v| ≤ Tolerance·max(1, |y|). Nil means [DefaultTolerance].
	Tolerance *rat.Rat

	// Certificate is that of an earlier run on the problem, and saves solving it.
	// If it is about a projection, so is the check.
	Certificate *model.Certificate

	Threads  int                   // 0 means one for each core
	Progress func(verify.Progress) // follows the verification
}

// A CheckReport is the verdict on another solver's result.
type CheckReport struct {
	// Agrees says that no finding is wrong, there is no flaw, and the solution,
	// if there is one, is a solution. Exact adds that no item is merely close.
	Agrees bool `json:"agrees"`
	Exact  bool `json:"exact"`

	Status    model.Status `json:"status"` // the true one
	Digest    string       `json:"digest"` // of the problem, before any projection
	Tolerance rat.Rat      `json:"tolerance"`

	// Projection lists the coordinates, counting from 1, if the verdict is about
	// a projection. Relax and Fractions repeat the certificate's [model.Reading].
	Projection []int `json:"projection,omitempty"`
	Relax      bool  `json:"relax,omitempty"`
	Fractions  bool  `json:"fractions,omitempty"`

	Flaws []string `json:"flaws,omitempty"` // what is wrong with the result as a whole, such as its status
	Notes []string `json:"notes,omitempty"` // what limits the check

	// Findings has the reported items in their order, then their pre-images, and
	// then the missing items.
	Findings []model.Finding `json:"findings,omitempty"`

	// Solution is present if the result has a solution.
	Solution *verify.Report `json:"solution,omitempty"`
}

// Check judges what another solver reports about p. Package format/foreign reads
// such a report from a file. To judge points and directions x alone, pass
// &model.Reported{Solution: s}.
//
// The truth is the image in a certificate, and only once package verify has
// accepted that. A wrong result gives a report that does not agree. The error is
// for invalid arguments, a rejected or approximate certificate, and the end of ctx.
func Check(ctx context.Context, p *model.Problem, theirs *model.Reported, o CheckOptions) (*CheckReport, error) {
	report := &CheckReport{Tolerance: rat.MustParse(DefaultTolerance)}
	if o.Tolerance != nil {
		report.Tolerance = *o.Tolerance
	}
	if report.Tolerance.Sign() < 0 {
		return nil, errors.New("the tolerance must not be negative")
	}
	c, judged, err := o.Certificate, p, p.Validate()
	if err == nil && c != nil && c.Reading.Projection {
		judged, err = p.Projection(c.Reading.Keep)
	}
	if err == nil {
		err = validateReported(theirs, judged)
	}
	if err != nil {
		return nil, err
	}
	if c == nil {
		result, err := Solve(ctx, p, Options{Certificate: true, Threads: o.Threads})
		if err != nil {
			return nil, err
		}
		c = result.Certificate
	}
	proof, err := trust(ctx, p, c, theirs.Solution, verify.Options{Threads: o.Threads, Progress: o.Progress})
	if err != nil {
		return nil, err
	}
	if theirs.Solution != nil {
		report.Solution = proof
	}
	report.Projection, report.Relax, report.Fractions = proof.Projection, proof.Relax, proof.Fractions
	report.Status, report.Digest, report.Flaws = c.Status, c.Digest, slices.Clone(theirs.Flaws)
	if theirs.Status != "" && theirs.Status != c.Status {
		report.Flaws = append(report.Flaws, fmt.Sprintf("the result has the status %s, but the true status is %s", theirs.Status, c.Status))
	}
	image := c.Image
	if c.Status == model.Infeasible {
		image = nil
	}
	comparison, err := crosscheck.Compare(ctx, judged, image, theirs, report.Tolerance)
	if err != nil {
		return nil, err
	}
	report.Findings, report.Flaws = comparison.Findings, append(report.Flaws, comparison.Flaws...)
	report.Notes = slices.Concat(comparison.Notes, theirs.Notes)
	report.Agrees = len(report.Flaws) == 0 && (report.Solution == nil || report.Solution.Verified) &&
		!slices.ContainsFunc(report.Findings, func(f model.Finding) bool { return f.Wrong })
	report.Exact = report.Agrees && !slices.ContainsFunc(report.Findings, func(f model.Finding) bool {
		return f.Verdict == model.VerdictClose || f.Distance != nil
	})
	return report, nil
}

func validateReported(theirs *model.Reported, p *model.Problem) error {
	if theirs == nil || theirs.Status == "" && theirs.Solution == nil && len(theirs.Items)+len(theirs.Complete) == 0 {
		return errors.New("the result claims nothing")
	}
	q, n := len(p.Objectives), len(p.ColumnBounds)
	lengths := map[model.ItemKind]int{model.KindVertex: q, model.KindRay: q, model.KindLine: q, model.KindFacet: q + 1, model.KindEquation: q + 1}
	for _, kind := range theirs.Complete {
		if lengths[kind] == 0 {
			return fmt.Errorf("an image has no items of the kind %q", kind)
		}
	}
	for i, item := range theirs.Items {
		switch length, known := lengths[item.Kind]; {
		case !known:
			return fmt.Errorf("item %d has the unknown kind %q", i+1, item.Kind)
		case len(item.Value) != length:
			return fmt.Errorf("item %d has %d entries, and a %s of this problem has %d", i+1, len(item.Value), item.Kind, length)
		case item.PreImage != nil && item.Kind != model.KindVertex && item.Kind != model.KindRay:
			return fmt.Errorf("item %d is a %s, and cannot have a pre-image", i+1, item.Kind)
		case item.PreImage != nil && len(item.PreImage) != n:
			return fmt.Errorf("the pre-image of item %d has %d entries, and the problem has %d variables", i+1, len(item.PreImage), n)
		}
	}
	if theirs.Solution != nil {
		return theirs.Solution.Validate(n)
	}
	return nil
}

// trust returns an error unless c proves an exact answer. The report is on s,
// if that is not nil, because verify does both in one pass.
func trust(ctx context.Context, p *model.Problem, c *model.Certificate, s *model.Solution, o verify.Options) (*verify.Report, error) {
	if c.Status == model.Approximate {
		return nil, errors.New("the certificate gives the image only approximately, and a check needs the exact one")
	}
	if s != nil {
		report, err := verify.Solution(ctx, p, c, s, o)
		if err == nil && report.Check(verify.Premises).Outcome != verify.Proved {
			return nil, fmt.Errorf("nothing can be judged: %s", report.Check(verify.Premises).Detail)
		}
		return report, err
	}
	report, err := verify.Certificate(ctx, p, c, o)
	if err != nil {
		return nil, err
	}
	if !report.Verified {
		worst := report.Checks[max(0, slices.IndexFunc(report.Checks, func(c verify.Check) bool { return c.Outcome == verify.Rejected }))]
		return nil, fmt.Errorf("nothing can be judged: the certificate fails on %s: %s", worst.Claim, worst.Detail)
	}
	return report, nil
}

// String returns the report as lines for a person, without a final newline. It
// counts all findings, and lists the wrong ones.
func (r *CheckReport) String() string {
	var notes []string
	for _, note := range r.Notes {
		notes = append(notes, "note: "+note)
	}
	if r.Solution != nil && len(r.Findings)+len(r.Flaws) == 0 {
		return strings.Join(append([]string{r.Solution.String()}, notes...), "\n")
	}
	headline := "disagrees: the result differs from the verified answer"
	switch {
	case r.Exact:
		headline = "agrees: the result matches the verified answer exactly"
	case r.Agrees:
		headline = "agrees: the result matches the verified answer up to rounding"
	}
	lines := []string{headline, fmt.Sprintf("true status: %s; tolerance for pairing: %s", r.Status, r.Tolerance.Decimal(6))}
	lines = slices.Concat(lines, r.reading(), crosscheck.Tally(r.Findings), r.Flaws)
	for i := range r.Findings {
		if f := &r.Findings[i]; f.Wrong {
			lines = append(lines, "  "+crosscheck.Describe(f))
		}
	}
	lines = append(lines, notes...)
	if r.Solution != nil {
		lines = append(lines, "solution: "+r.Solution.String())
	}
	return strings.Join(lines, "\n")
}

// reading says how the judged problem differs from the one that its file states.
func (r *CheckReport) reading() (lines []string) {
	if r.Projection != nil {
		var coordinates []string
		for _, k := range r.Projection {
			coordinates = append(coordinates, strconv.Itoa(k))
		}
		lines = append(lines, "note: the verdict is about the projection onto coordinates "+strings.Join(coordinates, ", ")+", with no ordering cone")
	}
	if r.Relax {
		lines = append(lines, "note: the verdict is about the relaxation: integer variables were read as continuous")
	}
	if r.Fractions {
		lines = append(lines, "note: the problem's decimals that look like rounded fractions were read as those fractions")
	}
	return lines
}
