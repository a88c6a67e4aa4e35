package dd

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// One step of the double description method. A row that is orthogonal to the
// lines splits the rays by sign. The negative ones go, and every edge from a
// negative to a positive ray leaves a new ray where it crosses the hyperplane.
//
// The negative rays are connected by edges, and every ray on the hyperplane is
// adjacent to one of them. So a walk from one negative ray finds all that
// changes, without a look at the rest of the cone.
//
// Nothing is modified until the final commit, so a step can be abandoned.

// A side caches the sign of the current row on a ray.
type side int8

const (
	unknown side = iota
	pending
	negative
	onRow
	positive
)

// An edge joins two slots, of a negative and a positive ray.
type edge struct{ negative, positive int32 }

// A split is the classification of rays by one row, as far as it has got.
type split struct {
	team
	cone             *Cone
	row              rat.IntVec
	sides            []side  // by slot
	seen             []int32 // the slots whose side is not unknown
	classified       int     // how many of those are not pending
	removed, touched []int32

	signs    []side    // of the pending rays
	reached  [][]int32 // the neighbours of each ray of a wave
	crossing []edge
	created  []ray
	ends     [][2]rat.IntVec // of the crossing edges, for Prepare
}

// The nanoseconds that finding the neighbours of a ray takes, and a sign for each entry.
const (
	neighbourCost = 3000
	signCost      = 10
)

func (c *Cone) cut(ctx context.Context, row rat.IntVec, violated int32) (change, error) {
	s := &c.split
	defer s.dismiss()
	if err := s.explore(ctx, c, row, violated); err != nil || len(s.removed) == 0 {
		return change{}, err
	}
	if err := s.cross(ctx); err != nil {
		return change{}, err
	}
	return c.commit(row, s.removed, s.touched, s.created), nil
}

// explore finds the negative rays of row, those on it, and the crossing edges.
func (s *split) explore(ctx context.Context, c *Cone, row rat.IntVec, violated int32) error {
	for _, slot := range s.seen {
		s.sides[slot] = unknown
	}
	s.cone, s.row, s.sides, s.classified = c, row, grown(s.sides, len(c.rays)), 0
	s.seen, s.removed, s.touched, s.crossing = s.seen[:0], s.removed[:0], s.touched[:0], s.crossing[:0]
	if err := s.findNegative(ctx, violated); err != nil {
		return err
	}
	return s.walk(ctx)
}

// see lets the next call of classify treat the ray in slot, if none has yet.
func (s *split) see(slot int32) {
	if s.sides[slot] == unknown {
		s.sides[slot], s.seen = pending, append(s.seen, slot)
	}
}

// classify finds the sides of the pending rays.
func (s *split) classify(ctx context.Context) error {
	slots := s.seen[s.classified:]
	s.classified, s.signs = len(s.seen), grown(s.signs, len(slots))
	err := s.inChunks(ctx, len(slots), signCost*s.row.Len(), func(_ *worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			s.signs[i] = onRow + side(s.row.DotSign(s.cone.rays[slots[i]].vector))
		}
	})
	if err != nil {
		return err
	}
	for i, slot := range slots {
		switch s.sides[slot] = s.signs[i]; s.signs[i] {
		case negative:
			s.removed = append(s.removed, slot)
		case onRow:
			s.touched = append(s.touched, slot)
		}
	}
	return nil
}

// findNegative classifies the violated ray, or else ever larger batches of rays
// until one is negative.
func (s *split) findNegative(ctx context.Context, violated int32) error {
	if violated != noSlot {
		s.see(violated)
		return s.classify(ctx)
	}
	rays := s.cone.rays
	for batch := 16; len(rays) > 0 && len(s.removed) == 0; batch *= 2 {
		for range min(batch, len(rays)) {
			if rays[len(rays)-1].alive() {
				s.see(int32(len(rays) - 1))
			}
			rays = rays[:len(rays)-1]
		}
		if err := s.classify(ctx); err != nil {
			return err
		}
	}
	return nil
}

// walk goes from the negative rays seen so far to all the others, and lists the
// crossing edges. It goes in waves, whose rays can be treated in parallel.
func (s *split) walk(ctx context.Context) error {
	for done := 0; done < len(s.removed); {
		wave := s.removed[done:min(len(s.removed), done+pollEvery)]
		done += len(wave)
		if err := s.reach(ctx, wave); err != nil {
			return err
		}
		for _, neighbours := range s.reached[:len(wave)] {
			for _, to := range neighbours {
				s.see(to)
			}
		}
		if err := s.classify(ctx); err != nil {
			return err
		}
		for i, from := range wave {
			for _, to := range s.reached[i] {
				if s.sides[to] == positive {
					s.crossing = append(s.crossing, edge{from, to})
				}
			}
		}
	}
	return nil
}

// reach finds the neighbours of the rays of a wave, but for those known not to be positive.
func (s *split) reach(ctx context.Context, wave []int32) error {
	s.reached = grown(s.reached, len(wave))
	return s.inChunks(ctx, len(wave), neighbourCost, func(w *worker, lo, hi int) {
		for i := lo; i < hi; i++ {
			reached := s.reached[i][:0]
			for _, to := range w.neighbours(s.cone, wave[i]) {
				if known := s.sides[to]; known == unknown || known == positive {
					reached = append(reached, to)
				}
			}
			s.reached[i] = reached
		}
	})
}

// cross creates the rays where the crossing edges meet the hyperplane of the row.
func (s *split) cross(ctx context.Context) error {
	c := s.cone
	s.created = grown(s.created, len(s.crossing))[:len(s.crossing)]
	return s.inChunks(ctx, len(s.crossing), meetCost(s.row), func(w *worker, lo, hi int) {
		for i, e := range s.crossing[lo:hi] {
			s.created[lo+i] = ray{vector: s.row.Meet(c.rays[e.positive].vector, c.rays[e.negative].vector), tight: w.sharedRows(c, e)}
		}
	})
}

// sharedRows returns the rows that an edge lies on, with room for one more.
func (w *worker) sharedRows(c *Cone, e edge) []int32 {
	w.shared = append(intersect(w.shared[:0], c.rays[e.positive].tight, c.rays[e.negative].tight), noRow)
	return slices.Clone(w.shared)[:len(w.shared)-1]
}

// meetCost estimates the nanoseconds that one crossing with row takes.
func meetCost(row rat.IntVec) int {
	words := min(1+row.BitLen()/32, 64)
	return 40 * row.Len() * words * (1 + words/4)
}
