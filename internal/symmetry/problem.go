package symmetry

import (
	"context"
	"fmt"
	"hash/fnv"
	"slices"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The symmetries of a problem permute its objectives, variables and constraints. Its
// graph has a vertex for each of these and for each generator of the ordering cone, and
// an edge for each coefficient. A constraint is one side of a row or of a variable's
// bounds, in coprime integers, so it does not matter how the file has scaled or turned it.

// A sparse is that graph. Its vertices are the objectives, then the variables, then the rest.
type sparse struct {
	labels []string // exact
	edges  [][]edge
}

type edge struct {
	to     int32
	value  rat.Rat
	colour uint64
}

func hash(text string) uint64 {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text)) // it has no way to fail
	return h.Sum64()
}

func newSparse(ctx context.Context, p *model.Problem, ordering *model.Polyhedron) *sparse {
	q, g := len(p.Objectives), new(sparse)
	add := func(label string, entries rat.Sparse, offset int) {
		g.labels, g.edges = append(g.labels, label), append(g.edges, nil)
		g.join(len(g.labels)-1, entries, offset)
	}
	for k := range q {
		add("objective", nil, 0)
		if p.Offset != nil && !p.Offset[k].IsZero() {
			g.labels[k] += " " + p.Offset[k].String()
		}
	}
	for range p.ColumnBounds {
		add("variable", nil, 0)
	}
	for k, objective := range p.Objectives {
		g.join(k, objective, q)
	}
	for _, ray := range ordering.Rays {
		add("ray", ray.Sparse(), 0)
	}
	seen := make(map[string]bool)
	for b, a := range p.HalfSpaces() {
		if key := fmt.Sprint(b, a); ctx.Err() != nil {
			break
		} else if !seen[key] {
			seen[key] = true
			add("constraint "+b.String(), a, q)
		}
	}
	return g
}

func (g *sparse) join(v int, entries rat.Sparse, offset int) {
	for _, e := range entries {
		if w, colour := offset+e.Index, hash(e.Value.String()); !e.Value.IsZero() {
			g.edges[v] = append(g.edges[v], edge{int32(w), e.Value, colour})
			g.edges[w] = append(g.edges[w], edge{int32(v), e.Value, colour})
		}
	}
}

func (g *sparse) colours() []uint64 {
	colours := make([]uint64, len(g.labels))
	for v, label := range g.labels {
		colours[v] = hash(label)
	}
	return colours
}

// refine implements graph. It goes on for as long as that gives more colours.
func (g *sparse) refine(ctx context.Context, colours []uint64, v int) []uint64 {
	if colours = slices.Clone(colours); v >= 0 {
		colours[v] = mix(colours[v], 1)
	}
	for count := 0; ctx.Err() == nil; {
		finer := make([]uint64, len(colours))
		for v, edges := range g.edges {
			var around uint64
			for _, e := range edges {
				around += group.Scramble(e.colour + colours[e.to])
			}
			finer[v] = mix(colours[v], around)
		}
		before := count
		if colours, count = finer, len(slices.Compact(slices.Sorted(slices.Values(finer)))); count == before {
			break
		}
	}
	return colours
}

// accepts implements graph.
func (g *sparse) accepts(p group.Perm) bool {
	values := make([]rat.Rat, len(p))
	for v, w := range p {
		if g.labels[v] != g.labels[w] || len(g.edges[v]) != len(g.edges[w]) {
			return false
		}
		for _, e := range g.edges[w] {
			values[e.to] = e.value
		}
		if slices.ContainsFunc(g.edges[v], func(e edge) bool { return !values[p[e.to]].Equal(e.value) }) {
			return false
		}
		for _, e := range g.edges[w] {
			values[e.to] = rat.Rat{}
		}
	}
	return true
}

// A Problem is the symmetries of a problem.
type Problem struct {
	Axes         *group.Group // permutes the homogeneous coordinates of the image
	Relabellings [][]int      // for each map, the variable that each variable becomes
	maps         []rat.Matrix
}

// OfProblem finds the symmetries of p, whose ordering cone is as dd.OrderingCone returns
// it. If permutations of the objectives are given, it finds the group that they generate.
func OfProblem(ctx context.Context, p *model.Problem, ordering *model.Polyhedron, given [][]int) (*Problem, error) {
	q, g := len(p.Objectives), newSparse(ctx, p, ordering)
	colours := g.colours()
	var found []group.Perm
	if given == nil {
		found = generators(ctx, g, g.refine(ctx, colours, -1), q)
	}
	for k, images := range given {
		if err := checkPermutation(k, images, q, "objectives"); err != nil {
			return nil, err
		}
		left, right := slices.Clone(colours), slices.Clone(colours)
		for i, j := range images {
			left[i], right[j] = mix(colours[i], uint64(i)), mix(colours[j], uint64(i))
		}
		whole := match(ctx, g, g.refine(ctx, left, -1), g.refine(ctx, right, -1))
		if whole == nil && ctx.Err() == nil {
			return nil, &model.SymmetryError{Index: k, Reason: "no permutation of the variables and constraints goes with it"}
		}
		found = append(found, whole)
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	s, axes := new(Problem), make([]group.Perm, len(found))
	for k, whole := range found {
		axes[k] = group.Perm{0}
		m, relabelling := make(rat.Matrix, q), make([]int, len(p.ColumnBounds))
		for i, j := range whole[:q] {
			axes[k], m[j] = append(axes[k], 1+j), rat.Unit(1+q, 1+i)
		}
		for j := range relabelling {
			relabelling[j] = int(whole[q+j]) - q
		}
		s.maps, s.Relabellings = append(s.maps, m), append(s.Relabellings, relabelling)
	}
	var err error
	s.Axes, err = group.New(ctx, 1+q, axes, nil)
	return s, err
}

func checkPermutation(k int, images []int, n int, what string) error {
	sorted := slices.Sorted(slices.Values(images))
	if len(sorted) != n || n > 0 && (sorted[0] != 0 || sorted[n-1] != n-1 || len(slices.Compact(sorted)) != n) {
		return &model.SymmetryError{Index: k, Reason: fmt.Sprintf("it is no permutation of the %d %s", n, what)}
	}
	return nil
}

// Orbits sorts the items of a canonical image into orbits. The image must list all
// generators, and at least one inequality of each orbit.
func (s *Problem) Orbits(ctx context.Context, image *model.Polyhedron) (*model.Orbits, error) {
	var equations []rat.IntVec
	for _, equation := range image.Equations {
		equations = append(equations, equation.Primitive())
	}
	modulo := group.Span(ctx, equations)
	order, err := s.orderOn(ctx, slices.Concat(image.Vertices, image.Rays))
	if err != nil {
		return nil, err
	}
	return orbits(ctx, image, s.maps, order, func(ctx context.Context, v rat.IntVec, is model.Description) (rat.IntVec, rat.Rat, error) {
		if is == model.ByGenerators {
			return s.Axes.CanonicalVector(ctx, v, nil)
		}
		return s.Axes.CanonicalVector(ctx, v, modulo)
	})
}

// orderOn returns in how many ways the group permutes some vectors. That is less than
// its order if it can exchange coordinates that agree in all of them.
func (s *Problem) orderOn(ctx context.Context, vectors rat.Matrix) (rat.Rat, error) {
	marks := make([]group.Mark, len(vectors[0]))
	for j := range marks {
		same := 0
		for slices.ContainsFunc(vectors, func(v rat.Vec) bool { return !v[same].Equal(v[j]) }) {
			same++
		}
		marks[j] = group.NewMark(int32(1+j), uint32(same))
	}
	_, order, err := s.Axes.Canonical(ctx, marks)
	return order, err
}
