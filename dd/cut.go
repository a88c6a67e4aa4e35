package dd

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/rat"
)

// One iteration of the double description method, for a row that is orthogonal to
// the lines. It partitions the rays by the sign of their product with the row. The
// negative rays go. Each adjacent pair of a negative and a positive ray leaves a new
// ray, where its edge crosses the row's hyperplane (Fukuda and Prodon, 1996).
//
// The textbook tries all pairs. But the negative rays are connected by edges, and
// every ray on the hyperplane is adjacent to one of them. So a breadth-first search
// from one negative ray finds all that changes, without a look at the rest.
//
// Nothing is modified until the final commit, so a cut can be abandoned.

// A side caches the sign of the current row on a ray. The last three stand in the order of
// their signs, so that zero plus a sign is its side.
type side int8

const (
	unseen  side = iota
	pending      // seen, and not yet classified
	negative
	zero
	positive
)

// An edge joins two slots, of a negative and a positive ray.
type edge struct{ negative, positive int32 }

// A partition is the classification of rays by one row, as far as it has got.
type partition struct {
	team *team
	cone *Cone
	row  rat.IntVec

	sides            []side  // by slot
	seen             []int32 // the slots whose side is not unseen
	classified       int     // how many of those are not pending
	removed, touched []int32 // the slots of the negative and of the zero rays
	crossing         []edge
	cutter           cutter

	signs      []side    // of the pending rays
	neighbours [][]int32 // of each ray of a batch
	created    []ray
}

// longestBatch is the most rays whose neighbours are held at once.
const longestBatch = 4096

func (c *Cone) cut(ctx context.Context, row rat.IntVec, violated int32) (change, error) {
	s := &c.partition
	if err := s.start(ctx, &c.team, c, row, violated); err != nil || len(s.removed) == 0 {
		return change{}, err
	}
	if err := c.ensureIndex(ctx); err != nil {
		return change{}, err
	}
	if err := s.search(ctx); err != nil {
		return change{}, err
	}
	if len(s.created) < len(s.crossing) {
		s.created = make([]ray, len(s.crossing))
	}
	created := s.created[:len(s.crossing)]
	k := s.newCutter()
	err := c.team.each(ctx, len(created), k.cost(), func(w *worker, i int) {
		e := s.crossing[i]
		tight := w.tightRows(c, e)
		created[i] = ray{vector: w.meet(k, &c.rays[e.positive].vector, &c.rays[e.negative].vector, tight), tight: tight}
	})
	if err == nil {
		err = c.makeRoom(ctx, s.touched, len(created)-len(s.removed))
	}
	if err != nil {
		return change{}, err
	}
	return c.commit(ctx, row, s.removed, s.touched, created), nil
}

// start begins the partition by a row, and goes on until it has a negative ray, if
// there is one. It tries the violated slot, or else ever larger batches of rays.
func (s *partition) start(ctx context.Context, t *team, c *Cone, row rat.IntVec, violated int32) error {
	for _, slot := range s.seen {
		s.sides[slot] = unseen
	}
	s.team, s.cone, s.row, s.sides, s.classified = t, c, row, grown(s.sides, len(c.rays)), 0
	s.seen, s.removed, s.touched, s.crossing = s.seen[:0], s.removed[:0], s.touched[:0], s.crossing[:0]
	if violated != noSlot {
		s.see(violated)
		return s.classify(ctx)
	}
	for slot, batch := len(c.rays)-1, 16; slot >= 0 && len(s.removed) == 0; batch *= 2 {
		for end := max(slot-batch, -1); slot > end; slot-- {
			if c.rays[slot].alive() {
				s.see(int32(slot))
			}
		}
		if err := s.classify(ctx); err != nil {
			return err
		}
	}
	return nil
}

// see lets the next call of classify treat the ray in slot, if none has yet.
func (s *partition) see(slot int32) {
	if s.sides[slot] == unseen {
		s.sides[slot], s.seen = pending, append(s.seen, slot)
	}
}

// classify finds the sides of the pending rays.
func (s *partition) classify(ctx context.Context) error {
	slots := s.seen[s.classified:]
	s.classified, s.signs = len(s.seen), grown(s.signs, len(slots))
	cost := signCost(s.row)
	err := s.team.each(ctx, len(slots), cost, func(w *worker, i int) {
		s.signs[i] = zero + side(w.sign(s.row, &s.cone.rays[slots[i]].vector))
		w.spend(cost)
	})
	if err != nil {
		return err
	}
	for i, slot := range slots {
		switch s.sides[slot] = s.signs[i]; s.signs[i] {
		case negative:
			s.removed = append(s.removed, slot)
		case zero:
			s.touched = append(s.touched, slot)
		}
	}
	return nil
}

// search goes from the negative rays seen so far to all the others, a batch at a
// time, and lists the crossing edges.
func (s *partition) search(ctx context.Context) error {
	for done := 0; done < len(s.removed); {
		batch := s.removed[done:min(len(s.removed), done+longestBatch)]
		done += len(batch)
		if err := s.findNeighbours(ctx, batch); err != nil {
			return err
		}
		for _, neighbours := range s.neighbours[:len(batch)] {
			for _, to := range neighbours {
				s.see(to)
			}
		}
		if err := s.classify(ctx); err != nil {
			return err
		}
		for i, from := range batch {
			for _, to := range s.neighbours[i] {
				if s.sides[to] == positive {
					s.crossing = append(s.crossing, edge{from, to})
				}
			}
		}
	}
	return nil
}

// findNeighbours lists, for each ray of a batch, the neighbours that may be positive.
func (s *partition) findNeighbours(ctx context.Context, batch []int32) error {
	s.neighbours = grown(s.neighbours, len(batch))
	return s.team.each(ctx, len(batch), neighboursCost, func(w *worker, i int) {
		kept := s.neighbours[i][:0]
		for _, to := range w.neighbours(s.cone, batch[i]) {
			if known := s.sides[to]; known == unseen || known == positive {
				kept = append(kept, to)
			}
		}
		s.neighbours[i] = kept
	})
}

// tightRows returns the tight list of the new ray on a crossing edge: the rows that
// both ends lie on, and the row that is being added.
func (w *worker) tightRows(c *Cone, e edge) []int32 {
	w.shared = append(intersect(w.shared[:0], c.rays[e.positive].tight, c.rays[e.negative].tight), int32(len(c.rows)))
	w.spend(incidenceCost * len(w.shared))
	return slices.Clone(w.shared)
}
