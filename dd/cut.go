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
	s.cone.kept = s.kept[:0]
}

func (c *Cone) cut(ctx context.Context, row rat.IntVec, violated int32) (change, error) {
	c.sides = grown(c.sides, len(c.rays))
	s := split{cone: c, row: row, kept: c.kept}
	defer s.forget()
	if violated != noSlot {
		s.sideOf(violated)
	}
	for slot := len(c.rays) - 1; slot >= 0 && len(s.removed) == 0; slot-- {
		if c.rays[slot].alive() {
			s.sideOf(int32(slot))
		}
		if slot%pollEvery == pollEvery-1 && ctx.Err() != nil {
			return change{}, ctx.Err()
		}
	}
	edges, err := s.crossingEdges(ctx)
	if err != nil || len(s.removed) == 0 {
		return change{}, err
	}
	created, err := c.crossings(ctx, row, edges)
	if err != nil {
		return change{}, err
	}
	return c.commit(row, s.removed, s.touched, created), nil
}

// neighbourCost is about the nanoseconds that finding the neighbours of a ray takes.
const neighbourCost = 3000

// crossingEdges walks from the negative rays seen so far to all the others. It
// goes in waves, so that the rays of one wave can be treated in parallel.
func (s *split) crossingEdges(ctx context.Context) ([]edge, error) {
	c := s.cone
	var crossing []edge
	for done := 0; done < len(s.removed); {
		wave := s.removed[done:min(len(s.removed), done+pollEvery)]
		done += len(wave)
		edges, err := inChunks(ctx, c, len(wave), neighbourCost, func(w *worker, lo, hi int, edges []edge) []edge {
			for _, from := range wave[lo:hi] {
				for _, to := range w.neighbours(c, from) {
					if known := c.sides[to]; known == unknown || known == positive {
						edges = append(edges, edge{from, to})
					}
				}
			}
			return edges
		})
		if err != nil {
			return nil, err
		}
		for _, e := range edges {
			if s.sideOf(e.positive) == positive {
				crossing = append(crossing, e)
			}
		}
	}
	return crossing, nil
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
