package verify

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Claim is one statement that is proved or rejected on its own.
type Claim string

// The claims, as JSON spells them.
const (
	// Premises is what all other claims rest on. For [Certificate]: it belongs
	// to the problem, its parts fit together, and under Options.Strict it answers
	// what was asked. For [Solution]: the certificate is verified.
	Premises Claim = "premises"

	Feasibility   Claim = "feasibility"   // the points and directions are feasible
	Validity      Claim = "validity"      // the listed inequalities and equations hold on the image
	Equivalence   Claim = "equivalence"   // both descriptions are the same set
	Infimizer     Claim = "infimizer"     // the points and directions, with C, generate the whole image
	Minimality    Claim = "minimality"    // the points and directions are minimizers
	Irredundancy  Claim = "irredundancy"  // nothing that is listed can be left out
	Infeasibility Claim = "infeasibility" // no point is feasible
	NoSolution    Claim = "no_solution"   // the problem is feasible, and no point is a minimizer
	Approximation Claim = "approximation" // inner ⊆ image ⊆ Outer, within the error that is stated
	Symmetry      Claim = "symmetry"      // the maps of the orbits are symmetries of the image
	Orbits        Claim = "orbits"        // the order of the group, the orbits and their sizes are as stated
)

// An Outcome says what became of a claim.
type Outcome string

// The outcomes, as JSON spells them.
const (
	Proved    Outcome = "proved"    // it holds, and so does everything it rests on
	Rejected  Outcome = "rejected"  // it is false, or its witness does not prove it
	Undecided Outcome = "undecided" // something it rests on is not proved
	Skipped   Outcome = "skipped"   // Options.Claims did not ask for it
)

// A Check is the verdict on one claim.
type Check struct {
	Claim   Claim   `json:"claim"`
	Outcome Outcome `json:"outcome"`

	// Item names what a rejection is about, such as "point 3". Numbers count from 1.
	Item string `json:"item,omitempty"`

	// Detail is a whole sentence: what was proved, the exact violation, or why
	// there is no verdict.
	Detail string `json:"detail"`

	// Counterexample is the vertex or direction of the image that a rejected
	// Infimizer misses, or the one that dominates the item of a rejected Minimality.
	Counterexample rat.Vec `json:"counterexample,omitempty"`
}

// Counts gives the lengths of the lists that a report speaks of. The lists of an
// approximation may be redundant, so for a verified one the first five count what
// the inner set really has.
type Counts struct {
	Vertices     int `json:"vertices"`
	Rays         int `json:"rays"`
	Lines        int `json:"lines"`
	Inequalities int `json:"inequalities"`
	Equations    int `json:"equations"`
	Points       int `json:"points"`
	Directions   int `json:"directions"`
}

// An ErrorBound is the error of an approximation: the outer set, moved by Error,
// lies in the inner set. Eps alone says nothing, since Direction may have any length.
// If Norm is [model.MaxNorm] there is no Direction, and each point of the outer set is
// within Eps of the inner set in every coordinate. Error then has Eps in each entry.
type ErrorBound struct {
	Eps       rat.Rat `json:"eps"`
	Direction rat.Vec `json:"direction,omitempty"`
	Error     rat.Vec `json:"error"` // Eps·Direction
	Norm      string  `json:"norm,omitempty"`
}

// phrase states the error, to end a sentence.
func (b *ErrorBound) phrase() string {
	if b.Norm == model.MaxNorm {
		return fmt.Sprintf("with an error of at most %v in each coordinate", b.Eps)
	}
	return fmt.Sprintf("with the error eps·c = %v", b.Error)
}

// A Report is the verdict on a certificate or on a solution.
type Report struct {
	// Verified says that every claim was checked and proved. The one exception:
	// for [Solution], Irredundancy may be rejected.
	Verified bool `json:"verified"`

	Subject string       `json:"subject"` // "certificate" or "solution"
	Digest  string       `json:"digest"`  // of the problem, before any projection
	Status  model.Status `json:"status"`  // what the certificate claims

	Strict bool `json:"strict,omitempty"` // as in Options

	// Limits has a phrase for each thing that keeps the claims from being about the
	// exact image of the problem as written. The first line of String ends with them.
	Limits []string `json:"limits,omitempty"`

	// Projection lists the coordinates if the claims are about a projection. It
	// counts from 1, through the objectives and then on through the variables.
	// Coordinates has their names. Relax and Fractions repeat the certificate's
	// [model.Reading].
	Projection  []int    `json:"projection,omitempty"`
	Coordinates []string `json:"coordinates,omitempty"`
	Relax       bool     `json:"relax,omitempty"`
	Fractions   bool     `json:"fractions,omitempty"`

	Approximation *ErrorBound `json:"approximation,omitempty"` // what the certificate claims

	// Totals are the numbers of vertices, rays and inequalities of a verified certificate
	// with orbits, whose lists may hold only representatives.
	Totals *model.Counts `json:"totals,omitempty"`

	Counts Counts  `json:"counts"`
	Checks []Check `json:"checks"`
}

// describe records what c is about. Its reading must fit p, and give q coordinates.
func (r *Report) describe(p *model.Problem, c *model.Certificate, q int) {
	r.Limits = c.Reading.Limits(p)
	if c.Reading.Projection {
		r.Coordinates = c.Reading.Names(p)
		for _, kept := range c.Reading.Kept(p) {
			if kept.Variable {
				kept.Index += len(p.Objectives)
			}
			r.Projection = append(r.Projection, kept.Index+1)
		}
	}
	if a := c.Approximation; a != nil && c.Status == model.Approximate {
		r.Approximation = &ErrorBound{a.Eps, a.Direction, a.Direction.Scale(a.Eps), a.Norm}
		if a.Norm == model.MaxNorm {
			r.Approximation.Error = slices.Repeat(rat.Vec{a.Eps}, q)
		}
		r.Limits = append(r.Limits, r.Approximation.phrase())
	}
}

// Check returns the verdict on a claim. One that the report does not list is Skipped.
func (r *Report) Check(claim Claim) Check {
	if i := slices.IndexFunc(r.Checks, func(c Check) bool { return c.Claim == claim }); i >= 0 {
		return r.Checks[i]
	}
	return Check{Claim: claim, Outcome: Skipped}
}

// String returns the report as lines for a person, without a final newline.
func (r *Report) String() string {
	lines := []string{strings.Join(append([]string{r.headline()}, r.Limits...), ", "), "problem: " + r.Digest}
	if r.Projection != nil {
		lines = append(lines, "note: the claims are about the projection onto coordinates "+
			strings.Join(r.Coordinates, ", ")+", with no ordering cone")
	}
	if r.Relax {
		lines = append(lines, "note: the claims are about the relaxation: integer variables were read as continuous")
	}
	if r.Fractions {
		lines = append(lines, "note: decimals that look like rounded fractions were read as those fractions")
	}
	if n := r.Counts; r.Verified && n.Vertices > 0 {
		count := func(n int) *big.Int { return big.NewInt(int64(n)) }
		all := cmp.Or(r.Totals, &model.Counts{Vertices: count(n.Vertices), Rays: count(n.Rays), Inequalities: count(n.Inequalities)})
		lines = append(lines, fmt.Sprintf("counts: vertices %d, rays %d, lines %d, inequalities %d, equations %d; points %d, directions %d",
			all.Vertices, all.Rays, n.Lines, all.Inequalities, n.Equations, n.Points, n.Directions))
	}
	for _, c := range r.Checks {
		lines = append(lines, fmt.Sprintf("  %-9s  %-13s  %s", c.Outcome, c.Claim, c.Detail))
	}
	return strings.Join(lines, "\n")
}

func (r *Report) headline() string {
	rejected := slices.IndexFunc(r.Checks, func(c Check) bool { return c.Outcome == Rejected })
	switch {
	case r.Verified && r.Subject == subjectCertificate:
		return "verified: the certificate proves the status " + string(r.Status)
	case r.Verified && rejected >= 0:
		return "verified: this is a solution, but a redundant one"
	case r.Verified:
		return "verified: this is an irredundant solution"
	case rejected >= 0 && r.Subject == subjectSolution && r.Checks[rejected].Claim == Premises:
		return "rejected: the solution cannot be judged, since the certificate fails"
	case rejected >= 0:
		return fmt.Sprintf("rejected: the %s fails on %s", r.Subject, r.Checks[rejected].Claim)
	}
	return "incomplete: only some claims about the " + r.Subject + " were decided"
}
