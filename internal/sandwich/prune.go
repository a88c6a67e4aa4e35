package sandwich

import (
	"cmp"
	"context"
	"slices"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/homogeneous"
	"github.com/exactvlp/exactvlp/rat"
)

// The inner set needs only the points that some outer vertex is near to. Each of those is
// then left out on trial, the least used first, and stays out if all its users are near
// to the hull of the rest.

// A user is an outer vertex, with the points that it is near to.
type user struct {
	v      rat.Vec
	points []int
}

// prunePoints chooses the points of the inner set.
func (s *Solver) prunePoints(ctx context.Context) error {
	h := s.hull
	h.unused = slices.Repeat([]bool{true}, len(h.points))
	users, byRay := make([][]*user, len(h.points)), map[dd.Ray]*user{}
	for ray, generator := range s.outer.Rays() {
		if points := s.near[ray]; points != nil {
			v, _ := homogeneous.Affine(generator)
			byRay[ray] = &user{v, points}
			for _, i := range points {
				h.unused[i], users[i] = false, append(users[i], byRay[ray])
			}
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	order := h.used()
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(len(users[a]), len(users[b])) })
	for done, i := range order {
		h.unused[i] = true
		moved, err := h.move(ctx, users, i)
		if err != nil {
			return err
		}
		h.unused[i] = moved
		s.reportOpen("dropping points", len(order)-done-1)
	}
	for ray, u := range byRay {
		s.near[ray] = u.points
	}
	s.chosen = h.used()
	return nil
}

func (h *hull) used() (points []int) {
	for i := range h.points {
		if h.uses(i) {
			points = append(points, i)
		}
	}
	return points
}

// move finds other points for the users of one that h leaves out, and reports whether
// it has done so for all.
func (h *hull) move(ctx context.Context, users [][]*user, from int) (bool, error) {
	own := slices.DeleteFunc(users[from], func(u *user) bool { return !slices.Contains(u.points, from) })
	users[from] = own
	var hint []int
	for _, u := range own {
		hint = append(hint, u.points...)
	}
	slices.Sort(hint)
	hint = slices.Compact(hint)
	faces := make([]*face, len(own))
	for k, u := range own {
		f, err := h.distance(ctx, u.v, hint, false)
		if f == nil || !f.near || err != nil {
			return false, err
		}
		faces[k] = f
	}
	for k, u := range own {
		for _, i := range faces[k].points {
			if !slices.Contains(u.points, i) {
				users[i] = append(users[i], u)
			}
		}
		u.points = faces[k].points
	}
	return true, nil
}
