// Package mesh turns a polyhedron in two or three dimensions into the points,
// edges and polygons of a picture.
//
// The polyhedron is intersected with a window, exactly. All its vertices lie in
// the interior of the window, and each of its faces contains one, modulo lines.
// So a face of the intersection is made by the cut if and only if it lies in a
// wall of the window. That fails in a window that a user chose. There a face in a
// wall is made by the cut if the least face of the polyhedron that holds it has a
// higher dimension.
//
// A face is minimal with respect to a pointed cone C of recession directions if
// no step against C stays in the polyhedron. Every inequality has a·c ≥ 0 on C,
// so that is when each generator c of C has a·c > 0 for an inequality that is
// tight on the face.
//
// Floating point enters last, and only says where a thing is drawn.
package mesh

import (
	"context"
	"errors"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Kind says what a point, an edge or a face stands for.
type Kind int

// The kinds. The page's script knows them by these numbers.
const (
	Plain   Kind = iota // part of a face of the polyhedron
	Minimal             // the same, and all its points are minimal
	Cut                 // made by the window
)

// A Point is a vertex of the intersection.
type Point struct {
	Exact rat.Vec
	At    Vector
	Kind  Kind
}

// An Edge joins two points. Unless it is Cut itself, it goes on at an end that is: forever,
// if the window is that of [Frame].
type Edge struct {
	Ends  [2]int
	Faces []int
	Kind  Kind
}

// A Face is a polygon: a facet of a solid, or all of a set of dimension two.
type Face struct {
	Corners []int   // counter-clockwise, seen from where Normal points
	Row     rat.Vec // the inequality of a facet, the equation of a flat set in space, or nil
	Normal  Vector
	Kind    Kind
}

// A Mesh is the intersection of a polyhedron with a window.
type Mesh struct {
	Points []Point
	Edges  []Edge
	Faces  []Face
	Solid  bool // it has dimension three, so the back of a face is never seen
}

// Clip returns the mesh of p, which has both descriptions without redundancy, in a window
// made for it. With no generators of a cone, nothing is marked as minimal.
func Clip(ctx context.Context, p *model.Polyhedron, w Window, cone rat.Matrix) (*Mesh, error) {
	whole := p
	if len(p.Rays)+len(p.Lines) > 0 || w.chosen {
		boxed := &model.Polyhedron{Dim: p.Dim, Equations: p.Equations, Inequalities: slices.Concat(w.inequalities(), p.Inequalities)}
		var err error
		if p, err = dd.Convert(ctx, boxed, model.ByInequalities); err != nil {
			return nil, err
		}
		if w.chosen && (p == nil || len(p.Equations) > len(whole.Equations)) {
			return nil, errors.New("the ranges of the axes leave nothing of the set to draw")
		}
		if p == nil {
			return nil, errors.New("the two descriptions of the image disagree")
		}
	}
	facets, err := dd.Incidence(ctx, p)
	if err != nil {
		return nil, err
	}
	b := newBuilder(p, w, cone, facets)
	b.whole, b.cone, b.corners = whole, cone, p.Vertices
	for v, y := range p.Vertices {
		point := Point{Exact: y, Kind: b.kind(v)}
		for i, x := range y {
			point.At[i] = w.Position(i, x)
		}
		b.Points = append(b.Points, point)
	}
	switch p.Dim - len(p.Equations) {
	case 1:
		b.Edges = []Edge{{Ends: [2]int{0, 1}, Kind: b.kind(0, 1)}}
	case 2:
		all := make([]int, len(p.Vertices))
		for v := range all {
			all[v] = v
		}
		var row rat.Vec
		if p.Dim == 3 {
			row = p.Equations[0]
		}
		b.addFace(all, row)
	case 3:
		b.Solid = true
		for f, corners := range facets {
			b.addFace(corners, p.Inequalities[f])
		}
	}
	return &b.Mesh, ctx.Err()
}

type builder struct {
	Mesh
	window   Window
	walls    []uint8        // for each point
	tight    [][]int        // for each point, its inequalities in increasing order
	blocking [][]bool       // for each generator c of the cone and each inequality, whether a·c > 0
	edges    map[[2]int]int // the index of each edge

	whole         *model.Polyhedron // before the cut
	cone, corners rat.Matrix
}

func newBuilder(p *model.Polyhedron, w Window, cone rat.Matrix, facets [][]int) *builder {
	b := &builder{window: w, tight: make([][]int, len(p.Vertices)), edges: map[[2]int]int{}}
	for _, y := range p.Vertices {
		b.walls = append(b.walls, w.walls(y))
	}
	for f, corners := range facets {
		for _, v := range corners {
			b.tight[v] = append(b.tight[v], f)
		}
	}
	for _, c := range cone {
		blocks := make([]bool, len(p.Inequalities))
		for f, row := range p.Inequalities {
			blocks[f] = row[1:].Dot(c).Sign() > 0
		}
		b.blocking = append(b.blocking, blocks)
	}
	return b
}

// kind classifies the face with the given corners.
func (b *builder) kind(corners ...int) Kind {
	walls := ^uint8(0)
	for _, v := range corners {
		walls &= b.walls[v]
	}
	if walls != 0 && b.window.chosen {
		return b.kindInWall(corners)
	}
	if walls != 0 {
		return Cut
	}
	if len(b.blocking) == 0 {
		return Plain
	}
	sparsest := slices.MinFunc(corners, func(u, v int) int { return len(b.tight[u]) - len(b.tight[v]) })
	tight := slices.DeleteFunc(slices.Clone(b.tight[sparsest]), func(f int) bool {
		return slices.ContainsFunc(corners, func(v int) bool {
			_, found := slices.BinarySearch(b.tight[v], f)
			return !found
		})
	})
	for _, blocks := range b.blocking {
		if !slices.ContainsFunc(tight, func(f int) bool { return blocks[f] }) {
			return Plain
		}
	}
	return Minimal
}

// kindInWall classifies a face in a wall of a window that a user chose.
func (b *builder) kindInWall(corners []int) Kind {
	var normals rat.Matrix // of the inequalities that are tight on the face
	for _, row := range b.whole.Inequalities {
		if !slices.ContainsFunc(corners, func(v int) bool { return !row[1:].Dot(b.corners[v]).Equal(row[0].Neg()) }) {
			normals = append(normals, row[1:])
		}
	}
	all := slices.Clone(normals)
	for _, row := range b.whole.Equations {
		all = append(all, row[1:])
	}
	if dimension := min(len(corners)-1, 2); b.whole.Dim-all.Rank() > dimension {
		return Cut
	}
	isFree := func(c rat.Vec) bool {
		return !slices.ContainsFunc(normals, func(a rat.Vec) bool { return a.Dot(c).Sign() > 0 })
	}
	if len(b.cone) == 0 || slices.ContainsFunc(b.cone, isFree) {
		return Plain
	}
	return Minimal
}

// addFace adds the polygon with the given corners, which are in increasing order
// and lie on the plane of row, and its edges.
func (b *builder) addFace(corners []int, row rat.Vec) {
	face := Face{Corners: slices.Clone(corners), Row: row, Normal: Vector{0, 0, 1}, Kind: b.kind(corners...)}
	// Seen along an axis k that leaves the plane, the polygon is still convex, and
	// the other corners lie within half a turn around the first.
	k, side := 2, 1
	if row != nil {
		k = slices.IndexFunc(row[1:], func(x rat.Rat) bool { return !x.IsZero() })
		face.Normal, side = b.window.outward(row), -row[1+k].Sign()
	}
	i, j, pivot := (k+1)%3, (k+2)%3, b.Points[corners[0]].Exact
	slices.SortFunc(face.Corners[1:], func(u, v int) int {
		y, z := b.Points[u].Exact, b.Points[v].Exact
		return side * y[j].Sub(pivot[j]).Mul(z[i].Sub(pivot[i])).Cmp(y[i].Sub(pivot[i]).Mul(z[j].Sub(pivot[j])))
	})
	for n, u := range face.Corners {
		v := face.Corners[(n+1)%len(corners)]
		ends := [2]int{min(u, v), max(u, v)}
		e, known := b.edges[ends]
		if !known {
			e = len(b.Edges)
			b.edges[ends] = e
			b.Edges = append(b.Edges, Edge{Ends: ends, Kind: b.kind(u, v)})
		}
		b.Edges[e].Faces = append(b.Edges[e].Faces, len(b.Faces))
	}
	b.Faces = append(b.Faces, face)
}
