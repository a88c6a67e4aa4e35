package group

import (
	"context"
	"encoding/binary"
	"iter"
	"math/rand/v2"
	"slices"

	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/rat"
)

// The canonical image of a set is the same for all sets of one orbit. It is found level
// by level, after S. Linton, "Finding the smallest image of a set" (2004). Each level
// applies its elements to the candidates, and keeps the results with the least score.
// A score adds up the level's weights, so the levels below cannot change it.
//
// Each candidate counts the products that led to it. At the end, that count is the
// number of elements that take the set to its image, which is the order of its stabiliser.

// A Mark is a point with a colour. A set is an increasing list of marks of colour 0.
type Mark uint64

// NewMark returns a mark. Marks are ordered by their points.
func NewMark(point int32, colour uint32) Mark { return Mark(point)<<32 | Mark(colour) }

// Point returns the point of m.
func (m Mark) Point() int32 { return int32(m >> 32) }

// Colour returns the colour of m.
func (m Mark) Colour() uint32 { return uint32(m) }

// Set returns the marks of some increasing points.
func Set(points []int32) []Mark {
	marks := make([]Mark, len(points))
	for k, i := range points {
		marks[k] = NewMark(i, 0)
	}
	return marks
}

// Key returns a short string that only these marks have.
func Key(marks []Mark) string {
	key, previous := make([]byte, 0, 2*len(marks)), int32(0)
	for _, m := range marks {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(m.Point()-previous)), uint64(m.Colour()))
		previous = m.Point()
	}
	return string(key)
}

func (p Perm) move(marks []Mark) []Mark {
	moved := make([]Mark, len(marks))
	for k, m := range marks {
		moved[k] = NewMark(p[m.Point()], m.Colour())
	}
	return moved
}

// A candidate is an image of the set. Its marks are in no order.
type candidate struct {
	marks []Mark
	count rat.Rat
	trail *trail
}

// A trail is a product of permutations: those before, and then the last.
type trail struct {
	before *trail
	last   Perm
}

func (t *trail) product(degree int) Perm {
	if t == nil {
		return Identity(degree)
	}
	return t.last.Images(t.before.product(degree))
}

func (c candidate) after(p Perm) candidate {
	return candidate{p.move(c.marks), c.count, &trail{c.trail, p}}
}

// Canonical returns the canonical image of some marks, and the size of their orbit.
func (g *Group) Canonical(ctx context.Context, marks []Mark) (image []Mark, orbit rat.Rat, err error) {
	best, err := g.search(ctx, marks)
	if err != nil {
		return nil, rat.Rat{}, err
	}
	return best.marks, g.Order().Quo(best.count), nil
}

// manyCandidates is the number from which it pays to look for candidates that are equivalent.
const manyCandidates = 48

func (g *Group) search(ctx context.Context, marks []Mark) (candidate, error) {
	candidates := []candidate{{marks: slices.Clone(marks), count: rat.Int(1)}}
	for k, l := range g.levels {
		candidates = merge(l.descend(ctx, candidates, false))
		if len(candidates) > manyCandidates {
			// Any element of the next subgroup may move a candidate. Following the first
			// best choice to the end tends to take equivalent candidates to one place.
			for i := range candidates {
				for _, lower := range g.levels[k+1:] {
					candidates[i] = lower.descend(ctx, candidates[i:i+1], true)[0]
				}
			}
			candidates = merge(candidates)
		}
		if err := ctx.Err(); err != nil {
			return candidate{}, err
		}
	}
	return candidates[0], nil
}

// descend returns the images with the least score, or just the first of them. Once ctx
// has ended, it returns the best so far.
func (l *level) descend(ctx context.Context, candidates []candidate, onlyFirst bool) []candidate {
	type choice struct{ candidate, element int }
	var best []choice
	var least uint64
	for i, c := range candidates {
		for j, p := range l.toBase {
			var score uint64
			for _, m := range c.marks {
				score += l.weights[p[m>>32]] * (2*uint64(uint32(m)) + 1)
			}
			if best == nil || score < least {
				best, least = append(best[:0], choice{i, j}), score
			} else if score == least && !onlyFirst {
				best = append(best, choice{i, j})
			}
		}
		if work.Add(ctx, int64(len(l.toBase)*(3+len(c.marks)))); ctx.Err() != nil {
			break
		}
	}
	images := make([]candidate, len(best))
	for k, b := range best {
		images[k] = candidates[b.candidate].after(l.toBase[b.element])
	}
	work.Add(ctx, int64(len(best)*(100+20*len(candidates[0].marks))))
	return images
}

// merge sorts the candidates, and joins those that are equal.
func merge(candidates []candidate) []candidate {
	for _, c := range candidates {
		slices.Sort(c.marks)
	}
	slices.SortFunc(candidates, func(a, b candidate) int { return slices.Compare(a.marks, b.marks) })
	merged := candidates[:1]
	for _, c := range candidates[1:] {
		if last := &merged[len(merged)-1]; slices.Equal(last.marks, c.marks) {
			last.count = last.count.Add(c.count)
		} else {
			merged = append(merged, c)
		}
	}
	return merged
}

// Stabiliser returns the subgroup that keeps the marks. A random element moves them
// away, and their way to the canonical image and from there back completes it to a
// random element of the stabiliser. A few of those reach its known order.
func (g *Group) Stabiliser(ctx context.Context, marks []Mark) (*Group, error) {
	best, err := g.search(ctx, marks)
	if err != nil {
		return nil, err
	}
	back, random := best.trail.product(g.degree).Inverse(), rand.New(rand.NewPCG(1, 1))
	stabiliser := &Group{degree: g.degree, frame: g.frame}
	for stabiliser.Order().Cmp(best.count) < 0 {
		away := Identity(g.degree)
		for _, l := range g.levels {
			away = l.toBase[random.IntN(len(l.toBase))].Images(away)
		}
		again, err := g.search(ctx, away.move(marks))
		if err == nil {
			err = stabiliser.add(ctx, 0, back.Images(again.trail.product(g.degree).Images(away)))
		}
		if err != nil {
			return nil, err
		}
	}
	stabiliser.weigh()
	return stabiliser, nil
}

// Images yields each image of a set once, the set itself first. It holds them all.
func (g *Group) Images(set []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		seen := map[string]bool{Key(Set(set)): true}
		for queue := [][]int32{set}; len(queue) > 0 && yield(queue[0]); queue = queue[1:] {
			for _, p := range g.Generators() {
				image := p.Images(queue[0])
				slices.Sort(image)
				if key := Key(Set(image)); !seen[key] {
					seen[key], queue = true, append(queue, image)
				}
			}
		}
	}
}
