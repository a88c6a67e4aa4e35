// The index for sparse incidence: each cut lists the slots of its rays. Slots are
// never reused, so a removed ray may stay in a list until half of it is stale.

package verify

import "slices"

type lists struct {
	e          *enumeration
	onCut      [][]int32
	population []int
}

func (l *lists) enter(r *ray, step int32) {
	l.onCut[step] = append(l.onCut[step], r.slot)
	l.population[step]++
}

func (l *lists) leave(r *ray) {
	for _, step := range r.tight {
		if l.population[step]--; 2*l.population[step] < len(l.onCut[step]) {
			l.onCut[step] = slices.DeleteFunc(l.onCut[step], func(slot int32) bool { return l.e.rays[slot] == nil })
		}
	}
}

// gather counts how often each slot is listed. It skips lists that are much longer
// than the rest, at most need−1 of them, and asks for that many hits fewer.
func (l *lists) gather(s *search, r *ray) {
	s.steps = append(s.steps[:0], r.tight...)
	slices.SortFunc(s.steps, func(a, b int32) int { return l.population[b] - l.population[a] })
	steps, need, long := s.steps, int32(s.need), 16*l.population[s.steps[s.need-1]]
	for l.population[steps[0]] > long {
		steps, need = steps[1:], need-1
	}
	s.hits = append(s.hits, make([]int32, len(l.e.rays)-len(s.hits))...)
	for _, step := range steps {
		for _, slot := range l.onCut[step] {
			if s.hits[slot]++; s.hits[slot] == need && slot != r.slot && l.e.rays[slot] != nil {
				s.intersect(r, l.e.rays[slot])
			}
		}
	}
	for _, step := range steps {
		for _, slot := range l.onCut[step] {
			s.hits[slot] = 0
		}
	}
}
