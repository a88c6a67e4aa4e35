package model

import "github.com/exactvlp/exactvlp/rat"

// TradeOffs say for which weights each part of an image is optimal.
//
// A weight w stands for minimising the sum of w[k] times objective k, in which the
// objectives that are maximised count negatively. So under the orthant no entry is
// negative, whatever the senses. Only the direction of a weight matters, and each is
// scaled so that the absolute values of its entries add up to 1.
type TradeOffs struct {
	// Regions has one entry for each vertex of the image, in order.
	Regions []WeightRegion

	// Faces are the maximal efficient faces, ordered by their vertices and then their
	// rays. There is at least one, unless the search was stopped.
	Faces []EfficientFace

	// Alternatives has one entry for each vertex, unless the search was stopped. It is
	// empty if only one feasible x has the objective values of the vertex. Otherwise it
	// lists the changes that lead from one such x to another. The first of the two is
	// the vertex's point in the result's Solution, if there is one.
	Alternatives [][]Change
}

// A WeightRegion holds the weights for which one vertex is optimal: the sums of
// non-negative multiples of its Corners and any multiples of its Lines. Regions share
// their vectors.
type WeightRegion struct {
	Corners rat.Matrix // one for each facet at the vertex, in the order of the inequalities
	Lines   rat.Matrix // one for each equation of a flat image

	// Interior is a weight with few digits for which no other vertex is optimal, and no ray.
	Interior rat.Vec
}

// An EfficientFace is a face of an image in which no point is dominated. It holds the
// lines of the image.
type EfficientFace struct {
	Vertices, Rays []int // increasing places in the image's two lists
	Dimension      int

	// Weight is a weight for which the points of this face are optimal, and no others.
	Weight rat.Vec

	// Rate is the change of the second objective for each unit that the first one grows.
	// It is set for an edge between two objectives, along which the first one changes.
	Rate *rat.Rat
}

// A Change gives a variable another value.
type Change struct {
	Variable int
	From, To rat.Rat
}
