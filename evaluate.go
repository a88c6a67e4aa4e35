package exactvlp

import (
	"context"
	"errors"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/internal/work"
	"github.com/exactvlp/exactvlp/model"
)

// Evaluate computes both descriptions of s, irredundant and canonical. The status is
// Infeasible if s is empty. The solution and the certificate speak of s.Problem().
// Otherwise Evaluate acts like [Project], and [ResultSet] makes a Set of its result.
func (s Set) Evaluate(ctx context.Context, o Options) (*model.Result, error) {
	if o.Expand = true; o.Permutations != nil {
		return nil, errors.New("a set has no fixed rows for permutations to refer to: use Convert or Project")
	}
	isDefault := (o.Route == "" || o.Route == RouteAuto) && (o.Algorithm == "" || o.Algorithm == AlgorithmAuto)
	if p, from := s.shorterDescription(); p != nil && isDefault && len(o.Keep) == 0 && o.Select.IsZero() {
		return Convert(ctx, p, from, o)
	}
	if isDefault && o.asksOnlyForImage() {
		if p, from := s.joinedOperands(parallel.WithThreads(ctx, o.Threads)); p != nil {
			return Convert(ctx, p, from, o)
		}
	}
	return Project(ctx, s.Problem(), o)
}

func (o Options) asksOnlyForImage() bool {
	return !o.Solution && !o.Certificate && o.Checkpoint == "" && o.Eps.IsZero() && len(o.Keep) == 0 && o.Select.IsZero()
}

// A join is an intersection or a hull of sets that hold descriptions. It would only
// join their lists, if they all had the description that it is by.
type join struct {
	operands []Set
	by       model.Description
}

// Converting an operand is given up after this much work for each of its rows, or if it
// gives this many times as many. Polytopes of up to four dimensions mostly stay within both.
// Each operand counts spareRows more, which lets a small one such as a 12-cube pass too.
const workPerRow, mostGrowth, spareRows = 300_000, 8, 512

// joinedOperands returns a description of a join, if its operands convert cheaply, and
// otherwise nil. That saves a large linear program for each vertex and facet.
func (s Set) joinedOperands(ctx context.Context) (*model.Polyhedron, model.Description) {
	if s.join == nil {
		return nil, 0
	}
	by := s.join.by
	lists := make([]*model.Polyhedron, len(s.join.operands))
	for i, operand := range s.join.operands {
		var ok bool
		if lists[i], ok = operand.Description(by); !ok {
			if lists[i] = operand.convertedCheaply(ctx, by); lists[i] == nil {
				return nil, 0
			}
		}
	}
	joinLists := joinInequalities
	if by == model.ByGenerators {
		joinLists = joinGenerators
	}
	joined, _ := joinLists(ctx, s.Dim(), lists) // if ctx has ended, the projection will say so
	return joined, by
}

// convertedCheaply returns the description that s lacks, or nil if s is a projection
// or empty, or if that takes too long.
func (s Set) convertedCheaply(ctx context.Context, to model.Description) *model.Polyhedron {
	given, from := s.shorterDescription()
	if given == nil {
		return nil
	}
	allowance := numRows(given) + spareRows
	ctx, _, cancel := work.WithLimit(ctx, workPerRow*int64(allowance))
	defer cancel()
	both, err := dd.Convert(ctx, given, from)
	if err != nil || both == nil {
		return nil
	}
	if p, _ := describedSet(both, to).Description(to); numRows(p) <= mostGrowth*allowance {
		return p
	}
	return nil
}

// evaluated returns s with both descriptions.
func (s Set) evaluated(ctx context.Context) (Set, error) {
	result, err := s.Evaluate(ctx, Options{})
	if err != nil {
		return Set{}, err
	}
	if result.Image == nil {
		return emptySet(s.Dim()), nil
	}
	both := describedSet(result.Image, model.ByGenerators)
	both.inequalities = describedSet(result.Image, model.ByInequalities).inequalities
	return both, nil
}
