package symmetry

import (
	"cmp"
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/group"
)

// Automorphisms by individualisation and refinement, as in B. McKay, "Practical graph
// isomorphism" (1981). To ask whether an automorphism takes v to w, give v a colour of
// its own in one copy of the graph and w the same colour in another, and let each
// vertex take on the colours around it. If the copies then differ in their colours there
// is none. Otherwise go on with another vertex, until the colours pair up the copies.

// A graph has vertices with colours.
type graph interface {
	// refine returns finer colours, after giving the vertex v its own unless v is −1.
	// It must treat alike all vertices that an automorphism with these colours exchanges.
	refine(ctx context.Context, colours []uint64, v int) []uint64

	accepts(p group.Perm) bool
}

func mix(a, b uint64) uint64 { return group.Scramble(a ^ group.Scramble(b)) }

// generators returns automorphisms that keep the colours, and that generate all ways in
// which such automorphisms permute the first vertices. It finds those that fix one of
// them, and then one for each other place that this vertex can go to.
func generators(ctx context.Context, g graph, colours []uint64, first int) (found []group.Perm) {
	v := target(colours[:first])
	if v < 0 || ctx.Err() != nil {
		return nil
	}
	fixed := g.refine(ctx, colours, v)
	found = generators(ctx, g, fixed, first)
	least, tried := group.Orbits(len(colours), found), []int{v}
	for w := range first {
		if colours[w] != colours[v] || slices.ContainsFunc(tried, func(u int) bool { return least[u] == least[w] }) {
			continue
		}
		if p := match(ctx, g, fixed, g.refine(ctx, colours, w)); p != nil {
			found = append(found, p)
			least = group.Orbits(len(colours), found)
		} else if tried = append(tried, w); ctx.Err() != nil {
			break
		}
	}
	return found
}

// match returns an automorphism that takes the left colours to the right ones, or nil.
func match(ctx context.Context, g graph, left, right []uint64) group.Perm {
	if census(left) != census(right) || ctx.Err() != nil {
		return nil
	}
	p, from := make(group.Perm, len(left)), byColour(left)
	for k, w := range byColour(right) {
		p[from[k]] = w
	}
	if slices.EqualFunc(left, p, func(colour uint64, w int32) bool { return colour == right[w] }) && g.accepts(p) {
		return p
	}
	v := target(left)
	if v < 0 {
		return nil
	}
	fixed := g.refine(ctx, left, v)
	for w := 0; w < len(right) && ctx.Err() == nil; w++ {
		if right[w] == left[v] {
			if p := match(ctx, g, fixed, g.refine(ctx, right, w)); p != nil {
				return p
			}
		}
	}
	return nil
}

// census does not depend on the order of the colours.
func census(colours []uint64) (sum uint64) {
	for _, colour := range colours {
		sum += group.Scramble(colour)
	}
	return sum
}

func byColour(colours []uint64) []int32 {
	order := group.Identity(len(colours))
	slices.SortFunc(order, func(v, w int32) int { return cmp.Or(cmp.Compare(colours[v], colours[w]), cmp.Compare(v, w)) })
	return order
}

// target returns the first vertex of the rarest colour that is shared, or −1 if none is.
func target(colours []uint64) int {
	count := make(map[uint64]int, len(colours))
	for _, colour := range colours {
		count[colour]++
	}
	best := -1
	for v, colour := range colours {
		if count[colour] > 1 && (best < 0 || count[colour] < count[colours[best]]) {
			best = v
		}
	}
	return best
}
