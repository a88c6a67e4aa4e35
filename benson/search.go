package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A question is a ray of the cone, put to the oracle.
type question struct {
	ray    dd.Ray // 0 for a line
	lane   int
	rank   rank
	vector rat.IntVec
	start  simplex.Basis // of a row that the ray lies on
	exact  bool          // no error is allowed, whatever Eps is
}

// An answer either cuts the ray off or confirms it.
type answer struct {
	fact
	cuts  bool
	basis simplex.Basis
	step  *dd.Step // the cut, if it has been prepared
}

// ask consults the oracle of the chosen algorithm.
func (s *Solver) ask(ctx context.Context, o *oracle, q question) (answer, error) {
	if s.options.Outer {
		return o.testGenerator(ctx, q)
	}
	return o.testInequality(ctx, q)
}

// settleLines asks about both directions of each line of the cone. A cut removes
// a line that is not yet confirmed, and leaves the confirmed ones as they are.
func (s *Solver) settleLines(ctx context.Context) error {
	for {
		line, ok := s.openLine()
		if !ok {
			return nil
		}
		a, err := s.ask(ctx, s.workers[0].oracle, question{vector: line, exact: true})
		if err != nil {
			return err
		}
		if !a.cuts {
			s.confirmedLines = append(s.confirmedLines, line)
		}
		if err := s.apply(ctx, question{}, a); err != nil {
			return err
		}
		s.report("finding the lines and equations")
	}
}

func (s *Solver) openLine() (rat.IntVec, bool) {
	for _, line := range s.cone.Lines() {
		for _, half := range [...]rat.IntVec{line, line.Neg()} {
			if !slices.ContainsFunc(s.confirmedLines, func(v rat.IntVec) bool { return v.Cmp(half) == 0 }) {
				return half, true
			}
		}
	}
	return rat.IntVec{}, false
}

// settleRays asks about the open rays until none is left.
func (s *Solver) settleRays(ctx context.Context) error {
	for {
		if s.options.Threads > 1 && s.open.len() > 1 {
			return s.settleInParallel(ctx)
		}
		q, ok := s.nextQuestion(0)
		if !ok {
			return nil
		}
		a, err := s.ask(ctx, s.workers[0].oracle, q)
		if err == nil {
			err = s.apply(ctx, q, a)
		}
		if err != nil {
			s.open.push(0, q.ray)
			return err
		}
		s.report(s.phase())
	}
}

func (s *Solver) phase() string {
	if s.options.Outer {
		return "outer approximation"
	}
	return "inner approximation"
}

// nextQuestion takes an open ray that has not been cut off meanwhile.
func (s *Solver) nextQuestion(lane int) (question, bool) {
	for s.open.len() > 0 {
		q := question{lane: lane}
		q.ray, q.rank = s.open.pop(lane)
		var alive bool
		if q.vector, alive = s.cone.Vector(q.ray); !alive {
			continue
		}
		for row := range s.cone.Tight(q.ray) {
			if row < len(s.bases) {
				q.start = s.bases[row]
			}
			break
		}
		return q, true
	}
	return question{}, false
}

func (s *Solver) isAlive(ray dd.Ray) bool {
	_, alive := s.cone.Vector(ray)
	return alive
}

// apply records an answer, and cuts the cone if it says so.
func (s *Solver) apply(ctx context.Context, q question, a answer) error {
	if a.cuts {
		if err := s.cut(ctx, q, a); err != nil {
			return err
		}
	} else if q.ray != 0 {
		s.confirmedRays++
	}
	s.lps++
	s.record(a.fact, a.cuts != s.options.Outer)
	return nil
}

func (s *Solver) cut(ctx context.Context, q question, a answer) (err error) {
	rows, rays := len(s.cone.Rows()), s.cone.NumRays()
	var created []dd.Ray
	switch {
	case a.step != nil:
		created, err = s.cone.Commit(ctx, a.step)
	case q.ray != 0:
		created, err = s.cone.Cut(ctx, a.Vector, q.ray)
	default:
		created, err = s.cone.Add(ctx, a.Vector)
	}
	s.removedRays += rays + len(created) - s.cone.NumRays()
	if len(s.cone.Rows()) > rows {
		s.bases = append(append(s.bases, make([]simplex.Basis, rows-len(s.bases))...), a.basis)
	}
	s.open.push(q.lane, created...)
	return err
}

// record keeps a fact, unless it is empty: the zero direction, or the proof of 1 ≥ 0.
func (s *Solver) record(f fact, isGenerator bool) {
	switch {
	case f.Vector.IsZero():
	case isGenerator:
		s.generators = appendFact(s.generators, f)
	default:
		s.inequalities = appendFact(s.inequalities, f)
	}
}

// appendFact doubles a full list, where append would copy a long one several times as often.
func appendFact(facts []fact, f fact) []fact {
	if len(facts) == cap(facts) {
		facts = slices.Grow(facts, len(facts))
	}
	return append(facts, f)
}
