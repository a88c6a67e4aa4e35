package benson

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
	"github.com/exactvlp/exactvlp/simplex"
)

// A side is the inner or the outer approximation of the image, as a cone:
//
//	         its rows are     its rays are
//	inner    generators       inequalities
//	outer    inequalities     generators
//
// The rows are proved. Each ray is confirmed, in the queue, or taken by a thread.
// A line counts as two opposite rays, and all lines are settled first, one at a
// time, because a cut that removes a line moves every ray.
type side struct {
	solver  *Solver
	isOuter bool
	cone    *dd.Cone
	oracles []oracle.Oracle // one for each thread that has worked on this side

	open           queue
	confirmed      []dd.Ray
	confirmedLines []rat.IntVec
	linesSettled   bool
	spanning       int             // how many rows the cone had by then
	bases          []simplex.Basis // by row of the cone: the basis that found it

	removed int     // how many rays the cuts have removed
	risk    float64 // for the threads: a moving average of the share of open rays that an answer removes
	effort
	leanRays int // for the race

	memory oracle.Memory                          // what the other side has proved
	heard  struct{ generators, inequalities int } // how many facts need not go into the memory any more
}

// An openRay is a ray that a thread has taken, with the question about it.
type openRay struct {
	oracle.Question
	ray     dd.Ray     // 0 for half of a line
	promise dd.Promise // of the ray: its vector is left to the thread, which needs no lock for that
	lane    int
	rank    rank
}

func (s *Solver) newSide(isOuter bool) *side {
	cone := dd.NewCone(1+s.ordering.Dim, s.options.Threads)
	return &side{solver: s, isOuter: isOuter, cone: cone, open: newQueue(cone, s.ordering.Dim), risk: 1, leanRays: leanRays}
}

// advance implements method. Threads join once there are rays to share.
func (s *side) advance(ctx context.Context, pause func() bool) (finished bool, err error) {
	if err := s.prepare(ctx); err != nil {
		return false, err
	}
	if err := s.listen(ctx); err != nil {
		return false, err
	}
	threads := parallel.Threads(ctx)
	canShare := func() bool { return threads > 1 && s.linesSettled && s.open.len() > 1 && !s.hasTinySteps() }
	if err = s.run(ctx, 1, func() bool { return canShare() || pause() }); err == nil && canShare() {
		err = s.run(ctx, threads, func() bool { return s.hasTinySteps() || pause() })
		if err == nil && s.hasTinySteps() {
			err = s.run(ctx, 1, pause)
		}
	}
	return err == nil && s.linesSettled && s.open.len() == 0, err
}

// hasTinySteps reports whether the steps so far were so short that threads would spend
// more on taking turns at the cone than they save.
func (s *side) hasTinySteps() bool {
	const sample, tinyStep = 2000, 12_000
	return s.Answers > sample && s.total() < tinyStep*int64(s.Answers)
}

// rows tells which description of the image the rows of the cone are.
func (s *side) rows() model.Description {
	if s.isOuter {
		return model.ByInequalities
	}
	return model.ByGenerators
}

// add puts proved rows into the cone.
func (s *side) add(ctx context.Context, rows ...rat.IntVec) error {
	for _, row := range rows {
		created, err := s.cone.Add(ctx, row)
		if err != nil {
			return err
		}
		s.open.push(0, created...)
	}
	return nil
}

// openLine returns half of a line that is not yet confirmed. A cut leaves the
// confirmed lines as they are.
func (s *side) openLine() (openRay, bool) {
	if s.linesSettled {
		return openRay{}, false
	}
	for _, line := range s.cone.Lines() {
		for _, half := range [...]rat.IntVec{line, line.Neg()} {
			if !slices.ContainsFunc(s.confirmedLines, func(v rat.IntVec) bool { return v.Cmp(half) == 0 }) {
				return openRay{Question: oracle.Question{Vector: half, Exact: true}}, true
			}
		}
	}
	s.linesSettled, s.spanning = true, len(s.cone.Rows())
	return openRay{}, false
}

// take returns half of a line, or else the next ray of the queue that is still in the cone.
func (s *side) take(lane int) (openRay, bool) {
	if line, ok := s.openLine(); ok {
		return line, true
	}
	for s.open.len() > 0 {
		r := openRay{lane: lane}
		r.ray, r.rank = s.open.pop(lane)
		var alive bool
		if r.promise, alive = s.cone.Promise(r.ray); !alive {
			continue
		}
		for newest := range s.cone.Tight(r.ray) { // start from the basis of the newest row that the ray lies on
			if newest < len(s.bases) {
				r.Start = s.bases[newest]
			}
			break
		}
		return r, true
	}
	return openRay{}, false
}

// putBack undoes take.
func (s *side) putBack(r openRay) {
	if r.ray != 0 && s.holds(r) {
		s.open.push(r.lane, r.ray)
	}
}

// holds reports whether r has not been cut off since it was taken.
func (s *side) holds(r openRay) bool {
	_, alive := s.cone.Promise(r.ray)
	return alive || r.ray == 0
}

// numOpen returns the number of rays that are not confirmed. It is too low with
// a positive Eps, where a cut can remove a confirmed ray.
func (s *side) numOpen() int { return max(0, s.cone.NumRays()-len(s.confirmed)) }

func (s *side) confirm(r openRay) {
	if r.ray == 0 {
		s.confirmedLines = append(s.confirmedLines, r.Vector)
	} else {
		s.confirmed = append(s.confirmed, r.ray)
	}
}

// cut adds the row of an answer to the cone. The step is nil, or has prepared that.
func (s *side) cut(ctx context.Context, r openRay, answer oracle.Answer, step *dd.Step) (err error) {
	rows, rays := len(s.cone.Rows()), s.cone.NumRays()
	meter := work.Of(ctx)
	defer func(before int64) { s.ConeWork += meter.Used() - before }(meter.Used())
	var created []dd.Ray
	switch {
	case step != nil:
		created, err = s.cone.Commit(ctx, step)
	case r.ray != 0:
		created, err = s.cone.Cut(ctx, answer.Vector, r.ray)
	default:
		created, err = s.cone.Add(ctx, answer.Vector)
	}
	if err != nil {
		return err
	}
	s.removed += rays + len(created) - s.cone.NumRays()
	s.bases = append(append(s.bases, make([]simplex.Basis, rows-len(s.bases))...), answer.Basis)
	s.open.push(r.lane, created...)
	return nil
}

// record keeps the fact of an answer.
func (s *side) record(a oracle.Answer) {
	if s.Answers++; a.Recalled {
		return
	}
	facts := &s.solver.facts
	upToDate := s.heard.generators == len(facts.Generators) && s.heard.inequalities == len(facts.Inequalities)
	s.solver.lps++
	isGenerator := a.Cuts != s.isOuter
	if facts.Add(a.Fact, isGenerator); upToDate {
		s.hearAll()
	}
}

// listen puts what the other side has proved into the memory.
func (s *side) listen(ctx context.Context) error {
	facts := s.solver.facts
	confirmed, cuts := facts.Inequalities[s.heard.inequalities:], facts.Generators[s.heard.generators:]
	if s.isOuter {
		confirmed, cuts = cuts, confirmed
	}
	if !s.solver.options.Eps.IsZero() { // the cuts of an approximation are no facets, and exact ones are finer than it needs
		cuts = nil
	}
	if !s.linesSettled || len(confirmed)+len(cuts) == 0 {
		return nil
	}
	err := s.memory.Learn(ctx, s.cone.Lines(), confirmed, cuts)
	if err == nil {
		s.hearAll()
	}
	return err
}

func (s *side) hearAll() {
	s.heard.generators, s.heard.inequalities = len(s.solver.facts.Generators), len(s.solver.facts.Inequalities)
}

func (s *side) progress() model.Progress {
	p := model.Progress{Phase: "inner approximation", Vertices: len(s.cone.Rows()), Facets: s.cone.NumRays(), Open: s.numOpen()}
	if s.isOuter {
		p.Phase, p.Vertices, p.Facets = "outer approximation", p.Facets, p.Vertices
	}
	if !s.linesSettled {
		p.Phase = "finding the lines and equations"
	}
	return p
}
