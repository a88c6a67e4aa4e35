package dd

import (
	"context"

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
	negative
	onRow
	positive
)

// An edge joins two slots, of a negative and a positive ray.
type edge struct{ negative, positive int32 }

// A split is the classification of rays by one row, as far as it has got.
type split struct {
	cone             *Cone
	row              rat.IntVec
	removed, touched []int32
	kept             []int32
}

// sideOf classifies the ray in slot, once.
func (s *split) sideOf(slot int32) side {
	if known := s.cone.sides[slot]; known != unknown {
		return known
	}
	found := onRow + side(s.row.DotSign(s.cone.rays[slot].vector))
	switch found {
	case negative:
		s.removed = append(s.removed, slot)
	case onRow:
		s.touched = append(s.touched, slot)
	default:
		s.kept = append(s.kept, slot)
	}
	s.cone.sides[slot] = found
	return found
}

func (s *split) forget() {
	for _, list := range [...][]int32{s.removed, s.touched, s.kept} {
		for _, slot := range list {
			s.cone.sides[slot] = unknown
		}
	}
	s.cone.worker(0).kept = s.kept[:0]
}

func (c *Cone) cut(ctx context.Context, row rat.IntVec, violated int32) (change, error) {
	c.sides = grown(c.sides, len(c.rays))
	s := split{cone: c, row: row, kept: c.worker(0).kept}
	defer s.forget()

	find := s.scanEdges
	if _, sparse := c.index.(*listIndex); sparse && violated != noSlot {
		s.sideOf(violated)
		find = s.walkEdges
	}
	edges, err := find(ctx)
	if err != nil || len(s.removed) == 0 {
		return change{}, err
	}
	created, err := c.crossings(ctx, row, edges)
	if err != nil {
		return change{}, err
	}
	return c.commit(row, s.removed, s.touched, created), nil
}

// walkEdges finds the crossing edges by walking from the negative rays seen so far.
func (s *split) walkEdges(ctx context.Context) ([]edge, error) {
	var edges []edge
	w := s.cone.worker(0)
	for next := 0; next < len(s.removed); next++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		from := s.removed[next]
		for _, to := range w.neighbours(s.cone, from) {
			if s.sideOf(to) == positive {
				edges = append(edges, edge{from, to})
			}
		}
	}
	return edges, nil
}

// scanEdges classifies every ray, and then treats the negative ones in parallel.
func (s *split) scanEdges(ctx context.Context) ([]edge, error) {
	c := s.cone
	for slot := range c.rays {
		if c.rays[slot].alive() {
			s.sideOf(int32(slot))
		}
		if slot%pollEvery == 0 && ctx.Err() != nil {
			return nil, ctx.Err()
		}
	}
	if len(s.kept) == 0 {
		return nil, nil
	}
	return inChunks(ctx, c, len(s.removed), len(c.rays), func(w *worker, lo, hi int, edges []edge) []edge {
		for _, from := range s.removed[lo:hi] {
			for _, to := range w.neighbours(c, from) {
				if c.sides[to] == positive {
					edges = append(edges, edge{from, to})
				}
			}
		}
		return edges
	})
}

// crossings returns the rays where the edges meet the hyperplane of row, which
// is about to become the newest row.
func (c *Cone) crossings(ctx context.Context, row rat.IntVec, edges []edge) ([]ray, error) {
	newest := int32(len(c.rows))
	return inChunks(ctx, c, len(edges), meetCost(row), func(w *worker, lo, hi int, created []ray) []ray {
		for _, e := range edges[lo:hi] {
			a, b := &c.rays[e.positive], &c.rays[e.negative]
			w.shared = append(intersect(w.shared[:0], a.tight, b.tight), newest)
			created = append(created, ray{vector: row.Meet(a.vector, b.vector), tight: append([]int32(nil), w.shared...)})
		}
		return created
	})
}

// meetCost estimates the nanoseconds that one crossing with row takes.
func meetCost(row rat.IntVec) int {
	words := 1 + row.BitLen()/32
	return 40 * row.Len() * words * (1 + words/4)
}
