// Package verify proves or rejects an answer to a vector linear program without
// trusting the solver. It solves no linear program, uses no floating point, and
// has its own elimination and enumeration. docs/certificate.md gives the
// argument in full.
//
// Write T for the true image, G for the set that the certificate's points and
// directions generate with the ordering cone, and V and H for the two listed
// descriptions. The claims form a ring, which forces all four to be equal:
//
//	G ⊆ T   Feasibility (points.go)
//	T ⊆ H   Validity    (multipliers.go)
//	H = V   Equivalence (polyhedron.go, enumerate.go)
//	V ⊆ G   Infimizer   (solution.go)
//
// A witness that is named and not spelled out is solved for first (named.go, lifting.go).
// Two further kinds of proof leave the above as it is, and a plain certificate uses neither:
// H = V piece by piece (walk.go, remainder.go, extreme.go), and orbits under a group
// (symmetry.go, orbits.go, group.go).
//
// Vectors of the image's space are homogeneous throughout: a point y is a
// positive multiple of (1, y), a direction is (0, y), and a row is [b, a…].
package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Options tune a run. The zero value checks everything, on all cores.
type Options struct {
	Threads int // 0: all cores

	// Claims restricts the run to these claims and those they rest on. Empty
	// means all that the status calls for. A report that skips one is not Verified.
	Claims []Claim

	// Strict rejects a certificate that answers another question than was asked:
	// one that is approximate, or whose reading differs from Reading. Without it,
	// the certificate chooses, and Report.Limits says what it has chosen.
	Strict  bool
	Reading model.Reading // used only with Strict; the zero value is the problem as written

	// Progress, if set, is called often, by one goroutine at a time. Calls about
	// claims that are checked side by side are interleaved.
	Progress func(Progress)
}

// Progress says how far the check of a claim has come.
type Progress struct {
	Claim       Claim
	Done, Total int
}

const (
	subjectCertificate = "certificate"
	subjectSolution    = "solution"
)

// Certificate checks c against p, the problem as it was read, before any
// projection. A false or malformed certificate gives a report that is not
// Verified. The error is for an invalid problem, which includes an ordering cone
// with a line unless c is about a projection, and for a cancelled context.
//
// A cancelled call returns within a fraction of a second, and leaves nothing
// running. The exception is an operation of package rat on numbers or vectors of
// some hundred thousand digits, which cannot be interrupted: it is left to end in
// the background, and may read p and c until then. A panic in Progress reaches the
// caller, as an error that holds the value and the stack.
func Certificate(ctx context.Context, p *model.Problem, c *model.Certificate, o Options) (*Report, error) {
	return supervise(ctx, o, func(crew *crew) (*Report, error) {
		_, report, err := checkCertificate(crew, p, c, o)
		return report, err
	})
}

// Solution judges points and directions from elsewhere. It first verifies c,
// which tells it the image of p, and then decides Feasibility, Infimizer,
// Minimality and Irredundancy of s; Options.Claims selects among these. The
// report is Verified if s is a solution, even a redundant one. An approximate
// certificate decides only Feasibility, and so does one that has both orbits and a walk. Errors are as for [Certificate].
func Solution(ctx context.Context, p *model.Problem, c *model.Certificate, s *model.Solution, o Options) (*Report, error) {
	return supervise(ctx, o, func(crew *crew) (*Report, error) { return checkSolution(crew, p, c, s, o) })
}

func checkSolution(crew *crew, p *model.Problem, c *model.Certificate, s *model.Solution, o Options) (*Report, error) {
	whole := o
	whole.Claims = nil
	v, report, err := checkCertificate(crew, p, c, whole)
	if err != nil {
		return nil, err
	}
	certified := *report
	report.Subject, report.Counts.Points, report.Counts.Directions = subjectSolution, 0, 0
	if s != nil {
		report.Counts.Points, report.Counts.Directions = len(s.Points), len(s.Directions)
	}
	exactly := func(check func() (string, error)) func() (string, error) {
		return func() (string, error) {
			if c.Status == model.Approximate {
				return "", undecided("the certificate gives the image only approximately")
			}
			if c.Orbits != nil && c.Walk != nil {
				return "", undecided("the certificate lists the image only up to symmetry")
			}
			return check()
		}
	}
	rules := []rule{
		{Premises, nil, func() (string, error) { return trust(&certified) }},
		{Feasibility, []Claim{Premises}, func() (string, error) { return v.checkForeign(s) }},
		{Infimizer, []Claim{Feasibility}, exactly(v.checkInfimizer)},
		{Minimality, []Claim{Feasibility}, exactly(v.checkMinimality)},
		{Irredundancy, []Claim{Infimizer}, v.checkSolutionIrredundant},
	}
	if report.Checks, err = v.decideAll(rules, o.Claims); err != nil {
		return nil, err
	}
	report.Verified = !slices.ContainsFunc(report.Checks, func(c Check) bool {
		return c.Outcome != Proved && (c.Claim != Irredundancy || c.Outcome != Rejected)
	})
	return report, nil
}

// trust turns the report on a certificate into the premise for judging a solution.
func trust(certified *Report) (string, error) {
	for _, c := range certified.Checks {
		if c.Outcome != Proved {
			return "", reject("the certificate", "fails on %s: %s", c.Claim, c.Detail)
		}
	}
	return "the certificate proves the status " + string(certified.Status), nil
}

// A checker holds one run. Each group of fields is set by the claim named
// beside it, and read only by claims that rest on that one. Claims that rest on
// the same ones may therefore run side by side.
type checker struct {
	*crew
	c      *model.Certificate
	rules  []rule
	checks []Check // the verdict on each rule; Skipped until it is decided

	p            *model.Problem // Premises: the problem after any projection
	matrix       *matrix
	cone         *orderingCone
	image, outer *polyhedron // outer is image itself unless the status is Approximate

	group      *chain // Symmetry
	whole      *face  // Equivalence, by a walk
	firstFacet int    // the item of the other side that is the first facet of that

	members []rat.IntVec // Feasibility: the cone's generators, the points' images, the directions' images
	places  []int        // for each member, the first vertex or ray of the image that it equals, or −1
	points  int          // how many members are points
}

// A rule says how to decide a claim once those it rests on are proved. Its check
// returns the statement that it proved, or an error: a rejection, an undecided,
// or one that ends the run.
type rule struct {
	claim   Claim
	restsOn []Claim
	check   func() (string, error)
}

func checkCertificate(crew *crew, p *model.Problem, c *model.Certificate, o Options) (*checker, *Report, error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	v := &checker{crew: crew, c: c, p: p}
	report := &Report{Subject: subjectCertificate, Digest: p.Digest(), Strict: o.Strict}
	rules := []rule{{Premises, nil, func() (string, error) { return v.checkPremises(report, o) }}}
	if c != nil {
		report.Status, report.Relax, report.Fractions = c.Status, c.Reading.Relax, c.Reading.Fractions
		report.Limits = model.Reading{Relax: c.Reading.Relax, Fractions: c.Reading.Fractions}.Limits(p)
		rules = append(rules, v.rulesFor(c.Status)...)
	}
	var err error
	if report.Checks, err = v.decideAll(rules, o.Claims); err != nil {
		return nil, nil, err
	}
	report.Verified = !slices.ContainsFunc(report.Checks, func(c Check) bool { return c.Outcome != Proved })
	if report.Verified && c.Status == model.Approximate {
		v.image.countIrredundant(&report.Counts)
	}
	if report.Verified && c.Orbits != nil {
		report.Totals = c.Orbits.Counts()
	}
	return v, report, nil
}

// rulesFor returns what a status calls for besides the premises, or nil if it
// cannot be certified.
func (v *checker) rulesFor(status model.Status) []rule {
	premises, ring := []Claim{Premises}, []Claim{Feasibility, Validity, Equivalence}
	common := []rule{
		{Feasibility, premises, v.checkFeasibility},
		{Validity, premises, v.checkValidity},
		{Equivalence, premises, v.checkEquivalence},
	}
	infimizer := rule{Infimizer, ring, v.checkInfimizer}
	irredundancy := rule{Irredundancy, []Claim{Equivalence}, v.checkIrredundancy}
	minimality := rule{Minimality, []Claim{Infimizer}, v.checkMinimality}
	if v.c.Walk != nil {
		common[2].check, minimality = v.checkWalk, rule{Minimality, []Claim{Infimizer, Irredundancy}, v.checkUndominated}
	}
	var orbits []rule
	if v.c.Orbits != nil {
		common[2].restsOn = []Claim{Symmetry}
		common = slices.Insert(common, 2, rule{Symmetry, premises, v.checkSymmetry})
		orbits = []rule{{Orbits, []Claim{Irredundancy}, v.checkOrbits}}
	}
	switch status {
	case model.Solved:
		return slices.Concat(common, []rule{infimizer, minimality, irredundancy}, orbits)
	case model.NoSolution:
		return slices.Concat(common, []rule{infimizer, irredundancy, {NoSolution, []Claim{Feasibility}, v.checkNoSolution}}, orbits)
	case model.Approximate:
		return append(common, rule{Approximation, ring, v.checkApproximation})
	case model.Infeasible:
		return []rule{{Infeasibility, premises, v.checkInfeasibility}}
	}
	return nil
}

// decideAll returns a verdict for each rule, and for each wanted claim that has none.
func (v *checker) decideAll(rules []rule, wanted []Claim) ([]Check, error) {
	v.rules, v.checks = rules, nil
	asked := append([]Claim{Premises}, wanted...)
	for _, r := range rules {
		v.checks = append(v.checks, Check{Claim: r.claim, Outcome: Skipped, Detail: "not asked for"})
		if len(wanted) == 0 {
			asked = append(asked, r.claim)
		}
	}
	for _, claim := range wanted {
		if !slices.ContainsFunc(v.checks, func(c Check) bool { return c.Claim == claim }) {
			v.checks = append(v.checks, Check{Claim: claim, Outcome: Undecided, Detail: "no such claim is made"})
		}
	}
	return v.checks, cmp.Or(v.decide(asked), v.ctx.Err())
}

// decide gives a verdict to each of the claims that has none, and to all that they
// rest on. Those that rest on the same claims are checked side by side, the last
// first: that is Equivalence, which spreads worst over threads.
func (v *checker) decide(claims []Claim) error {
	for _, first := range v.rules {
		var together []int
		for i, r := range slices.Backward(v.rules) {
			if v.checks[i].Outcome == Skipped && slices.Contains(claims, r.claim) && slices.Equal(r.restsOn, first.restsOn) {
				together = append(together, i)
			}
		}
		if together == nil {
			continue
		}
		grounds := v.require(first.restsOn...)
		err := v.each(len(together), 1, func(_, k int) (err error) {
			v.checks[together[k]], err = v.rules[together[k]].apply(grounds)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// apply returns the verdict, given the result of requiring what the rule rests on.
func (r rule) apply(grounds error) (Check, error) {
	check, err := Check{Claim: r.claim, Outcome: Proved}, grounds
	if err == nil {
		check.Detail, err = r.check()
	}
	var fault *rejection
	var reason undecided
	switch {
	case errors.As(err, &fault):
		return Check{r.claim, Rejected, fault.item, fault.Error(), fault.counterexample}, nil
	case errors.As(err, &reason):
		return Check{Claim: r.claim, Outcome: Undecided, Detail: string(reason)}, nil
	case err != nil:
		return Check{}, err
	}
	return check, nil
}

// require decides the claims, and returns nil only if all of them are proved. A
// check may call it only if no other rule rests on the same claims as its own.
func (v *checker) require(claims ...Claim) error {
	if err := v.decide(claims); err != nil {
		return err
	}
	for _, claim := range claims {
		if !slices.ContainsFunc(v.checks, func(c Check) bool { return c.Claim == claim && c.Outcome == Proved }) {
			return undecided(fmt.Sprintf("it rests on %s, which is not proved", claim))
		}
	}
	return nil
}

type undecided string

func (u undecided) Error() string { return string(u) }

// A rejection reads as a sentence whose subject is the item.
type rejection struct {
	item, predicate string
	counterexample  rat.Vec
}

func (r *rejection) Error() string { return r.item + " " + r.predicate }

func reject(item, format string, args ...any) error { return refute(nil, item, format, args...) }

func refute(counterexample rat.Vec, item, format string, args ...any) error {
	return &rejection{item, fmt.Sprintf(format, args...), counterexample}
}

// nth names item i of a list, counting from 1 as all messages do.
func nth(kind string, i int) string { return fmt.Sprintf("%s %d", kind, i+1) }
