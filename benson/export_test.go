package benson

import "context"

// Methods is the number of methods in a race.
const Methods = 4

// Handicap makes a race favour one of its methods, by charging work to the others.
// They are 1 for the outer side, 2 and 3 for the conversions, and 0 for none. On a
// small problem the inner side would else finish in its first turn.
func (s *Solver) Handicap(ctx context.Context, favoured int) error {
	if infeasible, err := s.begin(ctx); err != nil || infeasible != nil {
		return err
	}
	s.enterConversions()
	const much = 1 << 50
	switch {
	case favoured == 1:
		s.inner.ConeWork, s.inner.leanRays = much, 0
	case favoured > 1 && len(s.conversions) > 0:
		s.inner.leanRays = 0
		s.inner.Work, s.conversions = much, s.conversions[favoured%len(s.conversions):][:1]
	}
	return nil
}
