package exactvlp

import (
	"context"
	"errors"
	"fmt"
	"slices"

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

	// Reading says what the check is about where there is no certificate: for a
	// projection, see [model.Problem.Select]. With Strict, a certificate that has
	// another reading, or is approximate, is rejected, and the result is not looked at.
	Reading model.Reading
	Strict  bool

	Threads  int                   // 0 means one for each core
	Progress func(verify.Progress) // follows the verification
}

// A CheckReport is the verdict on another solver's result.
type CheckReport struct {
	// Agrees says that no finding is wrong, there is no flaw, and the solution,
	// if there is one, is a solution. Exact adds that no item is merely close.
	Agrees bool `json:"agrees"`
	Exact  bool `json:"exact"`

	Status    model.Status `json:"status"` // the true one; empty after a Rejection
	Digest    string       `json:"digest"` // of the problem, before any projection
	Tolerance rat.Rat      `json:"tolerance"`

	// Strict is as in CheckOptions. Rejection is the sentence with which a strict
	// check has rejected the certificate.
	Strict    bool   `json:"strict,omitempty"`
	Rejection string `json:"rejection,omitempty"`

	// These say what the verdict is about, as in [verify.Report].
	Limits      []string `json:"limits,omitempty"`
	Projection  []int    `json:"projection,omitempty"`
	Coordinates []string `json:"coordinates,omitempty"`
	Relax       bool     `json:"relax,omitempty"`
	Fractions   bool     `json:"fractions,omitempty"`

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
// for invalid arguments, a false certificate, an approximate one unless the check is
// strict, and the end of ctx, upon which Check stops as [verify.Certificate] does.
func Check(ctx context.Context, p *model.Problem, theirs *model.Reported, o CheckOptions) (*CheckReport, error) {
	report := &CheckReport{Tolerance: rat.MustParse(DefaultTolerance), Strict: o.Strict}
	if o.Tolerance != nil {
		report.Tolerance = *o.Tolerance
	}
	if err := o.validate(); err != nil {
		return nil, err
	}
	c, reading := o.Certificate, o.Reading
	if c != nil {
		reading = c.Reading
	}
	if o.Strict && c != nil && p.Validate() == nil && (c.Status == model.Approximate || reading.Mismatch(p, o.Reading) != "") {
		return report.reject(ctx, p, o)
	}
	judged, err := p.As(reading)
	if err == nil {
		err = validateReported(theirs, judged)
	}
	if err == nil && c == nil {
		c, err = certified(ctx, p, reading, o.Threads)
	}
	if err != nil {
		return nil, err
	}
	proof, err := trust(ctx, p, c, theirs.Solution, o.verifying())
	if err != nil {
		return nil, err
	}
	if theirs.Solution != nil {
		report.Solution = proof
	}
	report.adoptSubject(proof)
	report.Status, report.Flaws = c.Status, slices.Clone(theirs.Flaws)
	if theirs.Status != "" && theirs.Status != c.Status {
		report.Flaws = append(report.Flaws, fmt.Sprintf("the result has the status %s, but the true status is %s", theirs.Status, c.Status))
	}
	image := c.Image
	if c.Status == model.Infeasible {
		image = nil
	}
	comparison, err := crosscheck.Compare(ctx, judged, image, theirs, report.Tolerance, report.Coordinates)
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

func (o CheckOptions) validate() error {
	if o.Tolerance != nil && o.Tolerance.Sign() < 0 {
		return errors.New("the tolerance must not be negative")
	}
	if c := o.Certificate; c != nil && c.Orbits != nil && c.Walk != nil {
		return errors.New("the certificate lists the image only up to symmetry: compare with one that was made without")
	}
	return nil
}

func (o CheckOptions) verifying() verify.Options {
	return verify.Options{Threads: o.Threads, Progress: o.Progress, Strict: o.Strict, Reading: o.Reading}
}

// reject fills in the report on a certificate that answers another question.
func (r *CheckReport) reject(ctx context.Context, p *model.Problem, o CheckOptions) (*CheckReport, error) {
	proof, err := verify.Certificate(ctx, p, o.Certificate, o.verifying())
	if err != nil {
		return nil, err
	}
	r.adoptSubject(proof)
	r.Rejection = proof.Check(verify.Premises).Detail
	return r, nil
}

func (r *CheckReport) adoptSubject(proof *verify.Report) {
	r.Digest, r.Limits = proof.Digest, slices.Clone(proof.Limits)
	r.Projection, r.Coordinates, r.Relax, r.Fractions = proof.Projection, proof.Coordinates, proof.Relax, proof.Fractions
}

// certified solves p under a reading.
func certified(ctx context.Context, p *model.Problem, reading model.Reading, threads int) (*model.Certificate, error) {
	var result *model.Result
	var err error
	if o := (Options{Certificate: true, ShortCertificate: true, Threads: threads}); reading.Projection {
		result, err = project(ctx, p, reading, o)
	} else {
		result, err = Solve(ctx, p, o)
	}
	if err != nil {
		return nil, err
	}
	result.Certificate.Reading = reading
	return result.Certificate, nil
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
