package reverse

import (
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// listed holds the rows that a search has passed on, so that a cone that ends first can
// pass on the others. Once they are more than a cone could hold, they are forgotten.
type listed struct {
	keys        map[string]struct{} // nil until the lines or equations are out
	bytes       int64
	isForgotten bool
	key         []byte
}

// The kinds of rows, as the first letter of a key.
const vertexKey, rayKey, inequalityKey = 'v', 'r', 'i'

func (l *listed) keyOf(kind byte, row rat.Vec) []byte {
	l.key = append(l.key[:0], kind)
	for _, x := range row {
		l.key = append(x.Append(l.key), ' ')
	}
	return l.key
}

func (l *listed) add(part *model.Polyhedron, mostBytes int64) {
	const overhead = 48 // of an entry in a map
	if l.isForgotten {
		return
	}
	if l.keys == nil {
		l.keys = map[string]struct{}{}
	}
	for kind, rows := range map[byte]rat.Matrix{vertexKey: part.Vertices, rayKey: part.Rays, inequalityKey: part.Inequalities} {
		for _, row := range rows {
			l.keys[string(l.keyOf(kind, row))] = struct{}{}
			l.bytes += overhead + int64(len(l.key))
		}
	}
	if l.bytes > mostBytes {
		*l = listed{isForgotten: true}
	}
}

// rest returns what is not yet listed of the description of p that was not given. It uses up p.
func (l *listed) rest(p *model.Polyhedron, from model.Description) *model.Polyhedron {
	missing := func(kind byte, rows rat.Matrix) rat.Matrix {
		return slices.DeleteFunc(rows, func(row rat.Vec) bool {
			_, isListed := l.keys[string(l.keyOf(kind, row))]
			return isListed
		})
	}
	if l.keys != nil {
		p.Lines, p.Equations = nil, nil
	}
	if from == model.ByInequalities {
		return &model.Polyhedron{Dim: p.Dim, Vertices: missing(vertexKey, p.Vertices), Rays: missing(rayKey, p.Rays), Lines: p.Lines}
	}
	return &model.Polyhedron{Dim: p.Dim, Inequalities: missing(inequalityKey, p.Inequalities), Equations: p.Equations}
}
