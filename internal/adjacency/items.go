package adjacency

import (
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/rat"
)

// Images returns the vectors with all their images under a group that permutes the
// coordinates. It leaves out those that seen has, and adds the others to it.
func Images(axes *group.Group, vectors []rat.IntVec, seen map[string]bool) (images []rat.IntVec) {
	add := func(v rat.IntVec) {
		if key := keyOf(v); !seen[key] {
			seen[key], images = true, append(images, v)
		}
	}
	for _, v := range vectors {
		add(v)
	}
	for k := 0; k < len(images); k++ {
		for _, p := range axes.Generators() {
			add(p.Move(images[k]))
		}
	}
	return images
}

// Extreme sorts the items of a finished walk. Some span the lineality space, and some
// are extreme rays modulo that, perhaps with repeats. The others are redundant.
//
// The smallest face that holds an item is the intersection of the facets that do. The
// item is extreme if no item in there has a smaller face, but for those of the lines.
func (w *Walk) Extreme(ctx context.Context) (rays, lines []rat.IntVec, err error) {
	faces, err := w.smallestFaces(ctx)
	if err != nil {
		return nil, nil, err
	}
	var normals []rat.IntVec
	for _, f := range w.top.facets {
		normals = append(normals, f.Normal)
	}
	all, err := w.cone.whole().remainder(ctx, normals, nil)
	if err != nil {
		return nil, nil, err
	}
	inLines := all.inLines
	for i, face := range faces {
		isSmaller := func(j int32) bool { return len(faces[j]) < len(face) && len(faces[j]) > len(inLines) }
		if len(face) == len(inLines) {
			lines = append(lines, w.cone.items[i])
		} else if !slices.ContainsFunc(face, isSmaller) {
			rays = append(rays, w.cone.items[i])
		}
	}
	return rays, lines, ctx.Err()
}

// smallestFaces returns, for each item, the items of the smallest face that holds it.
func (w *Walk) smallestFaces(ctx context.Context) ([][]int32, error) {
	whole := w.cone.whole()
	faces := slices.Repeat([][]int32{whole.members}, len(whole.members))
	narrow := func(i int32, set []int32) (changed bool) {
		outside := func(j int32) bool { _, found := slices.BinarySearch(set, j); return !found }
		switch {
		case len(faces[i]) == len(faces):
			changed, faces[i] = len(set) < len(faces), set
		case slices.ContainsFunc(faces[i], outside):
			changed, faces[i] = true, slices.DeleteFunc(slices.Clone(faces[i]), outside)
		}
		return changed
	}
	err := parallel.Ordered(ctx, slices.Chunk(w.top.facets, 64), func(facets []*facet) (sets [][]int32) {
		for _, f := range facets {
			sets = append(sets, whole.tight(ctx, f.Normal))
		}
		return sets
	}, func(sets [][]int32) error {
		for _, set := range sets {
			for _, i := range set {
				narrow(i, set)
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	g, err := w.cone.Group(ctx)
	if err != nil {
		return nil, err
	}
	// The images of the facets say the same about the images of the items.
	for queue := slices.Clone(whole.members); len(queue) > 0 && ctx.Err() == nil; queue = queue[1:] {
		for _, p := range g.Generators() {
			if i := queue[0]; narrow(p[i], slices.Sorted(slices.Values(p.Images(faces[i])))) {
				queue = append(queue, p[i])
			}
		}
	}
	return faces, ctx.Err()
}
