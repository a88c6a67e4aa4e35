package benson

import (
	"container/heap"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/rat"
)

// A queue holds the rays that are yet to be asked about, some of which may have
// been cut off since. Its order changes the time of a run, and not the image.
type queue interface {
	push(worker int, rays ...dd.Ray)
	pop(worker int) dd.Ray // the queue must not be empty
	len() int
	all() []dd.Ray
}

// lowDimension is the number of objectives up to which the linear programs cost
// more than the cone.
const lowDimension = 5

func newQueue(cone *dd.Cone, objectives, threads int) queue {
	if objectives <= lowDimension {
		return &stacks{byWorker: make([][]dd.Ray, threads)}
	}
	return &largestFirst{cone: cone}
}

// stacks gives each worker its newest ray, whose linear program is a few pivots
// from the last one. A worker with none takes another's oldest, far from where
// that one works.
type stacks struct {
	byWorker [][]dd.Ray
	count    int
}

func (s *stacks) len() int      { return s.count }
func (s *stacks) all() []dd.Ray { return slices.Concat(s.byWorker...) }

func (s *stacks) push(worker int, rays ...dd.Ray) {
	s.byWorker[worker] = append(s.byWorker[worker], rays...)
	s.count += len(rays)
}

func (s *stacks) pop(worker int) (ray dd.Ray) {
	s.count--
	if own := s.byWorker[worker]; len(own) > 0 {
		ray, s.byWorker[worker] = own[len(own)-1], own[:len(own)-1]
		return ray
	}
	other := slices.IndexFunc(s.byWorker, func(stack []dd.Ray) bool { return len(stack) > 0 })
	ray, s.byWorker[other] = s.byWorker[other][0], s.byWorker[other][1:]
	return ray
}

// largestFirst gives the ray with the largest coprime entries. Such a ray tends
// to span a large gap, so that its cut is deep and the intermediate cones stay
// small. In high dimension that counts for far more than a warm start.
type largestFirst struct {
	cone *dd.Cone
	heap sizedRays
}

func (l *largestFirst) len() int { return len(l.heap) }

func (l *largestFirst) all() []dd.Ray {
	rays := make([]dd.Ray, len(l.heap))
	for i, r := range l.heap {
		rays[i] = r.ray
	}
	return rays
}

func (l *largestFirst) push(_ int, rays ...dd.Ray) {
	for _, ray := range rays {
		vector, _ := l.cone.Vector(ray)
		var size rat.Rat
		for i := 1; i < vector.Len(); i++ {
			size = size.Add(vector.At(i).Abs())
		}
		heap.Push(&l.heap, sizedRay{ray, size})
	}
}

func (l *largestFirst) pop(int) dd.Ray {
	ray := l.heap[0].ray
	heap.Pop(&l.heap)
	return ray
}

type sizedRay struct {
	ray  dd.Ray
	size rat.Rat
}

// sizedRays implements heap.Interface. Ties go by a scrambled handle, because rays
// made by one cut are alike.
type sizedRays []sizedRay

func (h sizedRays) Len() int      { return len(h) }
func (h sizedRays) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *sizedRays) Push(x any)   { *h = append(*h, x.(sizedRay)) }

func (h sizedRays) Less(i, j int) bool {
	const scramble = 0x9e3779b97f4a7c15
	if c := h[i].size.Cmp(h[j].size); c != 0 {
		return c > 0
	}
	return h[i].ray*scramble < h[j].ray*scramble
}

func (h *sizedRays) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
