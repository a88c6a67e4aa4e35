// A certificate in parts, for many machines. Nothing here is used by [Certificate].
//
// A part is an ordinary run that leaves out some pieces, and records their numbers. Its
// verdicts hold on the condition that those pieces are right. What a piece checks, and the
// number that it has, depend on the problem and the certificate alone. So if no part has found a
// fault, and no piece was left out by all of them, then one run that left out nothing would have
// found no fault either.

package verify

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"reflect"
	"slices"
	"sync"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Part is the verdict on some pieces of a certificate.
//
// Pieces are numbered. From 1 on come the multiplier vectors, and then the facets and remainders
// of a walk, if there is one. Piece 0 is all the rest, and is best checked last.
type Part struct{ is part }

type part struct {
	Subject string   // a digest of the problem, the certificate and the options that matter
	Omitted [][2]int // disjoint ranges [from, to), in order
	Verdict Report   // if the omitted pieces are right
}

// CheckPart is [Certificate] for some pieces. It ignores Options.Claims. When it comes to a piece,
// or to a range of them that have work in common, it asks wanted, on one goroutine at a time,
// whether to check any with from ≤ number < to.
func CheckPart(ctx context.Context, p *model.Problem, c *model.Certificate, o Options, wanted func(from, to int) bool) (*Part, error) {
	chosen := &choice{wanted: wanted}
	report, err := supervise(ctx, o, func(crew *crew) (*Report, error) {
		crew.choice, o.Claims = chosen, nil
		if !crew.takes(0, 1) {
			o.Claims = claimsWithPieces(c)
		}
		_, report, err := checkCertificate(crew, p, c, o)
		return report, err
	})
	if err != nil {
		return nil, err
	}
	subject := sha256.New()
	spellValue(subject, reflect.ValueOf(struct {
		Problem     string
		Certificate *model.Certificate
		Strict      bool
		Reading     model.Reading
	}{report.Digest, c, o.Strict, o.Reading}))
	return &Part{part{fmt.Sprintf("%x", subject.Sum(nil)), chosen.ranges(), *report}}, nil
}

// claimsWithPieces returns the premises, and all claims whose checks call [crew.takes].
func claimsWithPieces(c *model.Certificate) []Claim {
	switch {
	case c == nil || c.Status == model.Infeasible:
		return []Claim{Premises}
	case c.Walk == nil:
		return []Claim{Premises, Validity}
	}
	return []Claim{Premises, Validity, Equivalence}
}

// Omitted returns the pieces that are still to be checked, as ranges [from, to) in order. There
// are none once a fault has been found.
func (p *Part) Omitted() [][2]int {
	if p.hasFailed() {
		return nil
	}
	return slices.Clone(p.is.Omitted)
}

func (p *Part) hasFailed() bool {
	return slices.ContainsFunc(p.is.Verdict.Checks, func(c Check) bool { return c.Outcome != Proved && c.Outcome != Skipped })
}

// Join adds what other has checked to p. It fails if other is about anything else.
func (p *Part) Join(other *Part) error {
	if p.is.Subject != other.is.Subject {
		return errors.New("the parts are about different problems, certificates or options")
	}
	if !p.hasFailed() && (other.hasFailed() || other.is.Verdict.Verified) {
		p.is.Verdict = other.is.Verdict // only a part with piece 0 has a verdict on every claim
	}
	var both [][2]int
	for a, b := p.is.Omitted, other.is.Omitted; len(a) > 0 && len(b) > 0; {
		if from, to := max(a[0][0], b[0][0]), min(a[0][1], b[0][1]); from < to {
			both = append(both, [2]int{from, to})
		}
		if a[0][1] < b[0][1] {
			a = a[1:]
		} else {
			b = b[1:]
		}
	}
	p.is.Omitted = both
	return nil
}

// Report returns the verdict so far. It is Verified only if no piece is omitted.
func (p *Part) Report() *Report {
	report := p.is.Verdict
	if report.Checks = slices.Clone(report.Checks); report.Verified && len(p.is.Omitted) == 0 {
		return &report
	}
	report.Verified, report.Totals = false, nil
	for k, c := range report.Checks {
		if c.Claim != Premises && (c.Outcome == Proved || c.Outcome == Skipped) {
			report.Checks[k] = Check{Claim: c.Claim, Outcome: Undecided, Detail: "not all pieces were checked"}
		}
	}
	return &report
}

// MarshalBinary returns p in a form for the same release. Whoever reads it trusts the writer.
func (p *Part) MarshalBinary() ([]byte, error) { return json.Marshal(p.is) }

// UnmarshalBinary reads what [Part.MarshalBinary] wrote.
func (p *Part) UnmarshalBinary(data []byte) error {
	p.is = part{}
	return json.Unmarshal(data, &p.is)
}

// A choice asks which pieces to check, and records those that are left out.
type choice struct {
	mutex   sync.Mutex
	wanted  func(from, to int) bool
	omitted [][2]int
}

// takes reports whether to check any of the pieces from ≤ number < to.
func (c *crew) takes(from, to int) bool {
	if c.choice == nil {
		return true
	}
	c.choice.mutex.Lock()
	defer c.choice.mutex.Unlock()
	isWanted := c.choice.wanted(from, to)
	if !isWanted {
		c.choice.omitted = append(c.choice.omitted, [2]int{from, to})
	}
	return isWanted
}

func (c *choice) ranges() (merged [][2]int) {
	slices.SortFunc(c.omitted, func(a, b [2]int) int { return a[0] - b[0] })
	for _, r := range c.omitted {
		if last := len(merged) - 1; last >= 0 && r[0] <= merged[last][1] {
			merged[last][1] = max(merged[last][1], r[1])
		} else {
			merged = append(merged, r)
		}
	}
	return merged
}

// numberPieces returns where the pieces of each facet of a face begin, then where those of its
// remainder do, and then where they end. A facet's first piece is the check of its neighbours, and
// those of its own face follow. The skipped facets belong to the first piece of the remainder.
func numberPieces(first int, facets, remainder []model.Facet) []int {
	starts := append(make([]int, 0, len(facets)+2), first)
	end := func(first int, facets, remainder []model.Facet) int {
		if len(facets) == 0 {
			return first
		}
		return numberPieces(first, facets, remainder)[len(facets)+1]
	}
	for k, facet := range facets {
		if facet.Skipped {
			starts = append(starts, starts[k])
		} else {
			starts = append(starts, end(starts[k]+1, facet.Facets, facet.Remainder))
		}
	}
	return append(starts, end(starts[len(facets)]+1, remainder, nil))
}

// spellValue writes a text that only equal values have.
func spellValue(w io.Writer, v reflect.Value) {
	switch x := v.Interface().(type) {
	case rat.Rat, rat.IntVec, *big.Int:
		fmt.Fprintf(w, "%v;", x)
		return
	}
	switch v.Kind() {
	case reflect.Pointer:
		if fmt.Fprintf(w, "%t;", v.IsNil()); !v.IsNil() {
			spellValue(w, v.Elem())
		}
	case reflect.Slice:
		fmt.Fprintf(w, "%t %d;", v.IsNil(), v.Len())
		for i := range v.Len() {
			spellValue(w, v.Index(i))
		}
	case reflect.Struct:
		for _, field := range v.Fields() {
			spellValue(w, field)
		}
	default:
		fmt.Fprintf(w, "%#v;", v.Interface())
	}
}
