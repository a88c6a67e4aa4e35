package exactvlp

import (
	"errors"
	"fmt"
	"time"

	"github.com/exactvlp/exactvlp/benson"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/decompose"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// A Route is a way from a problem to its image. The empty route picks the one
// expected to be fastest.
type Route string

// The routes.
const (
	RouteAuto       Route = "auto"
	RouteProjection Route = "projection" // to a projection problem, and on to a MOLP with q+1 objectives
	RouteClassical  Route = "classical"  // to the MOLP with the objectives ZᵀP
	RouteDirect     Route = "direct"     // on P[S] + C itself
)

// An Algorithm is a way to approach an image. The empty algorithm is AlgorithmAuto.
type Algorithm string

// The algorithms.
const (
	AlgorithmAuto      Algorithm = "auto"      // runs the others, and two conversions, by turns
	AlgorithmOuter     Algorithm = "outer"     // cuts a superset down to the image
	AlgorithmInner     Algorithm = "inner"     // grows a subset up to the image
	AlgorithmAdjacency Algorithm = "adjacency" // walks from facet to facet, and holds little more than the image
)

// DefaultCheckpointInterval is the time between two checkpoints, unless Options says otherwise.
const DefaultCheckpointInterval = time.Minute

// Options configure a run. The zero value asks for the exact image alone.
type Options struct {
	Solution    bool // fill in Result.Solution
	Certificate bool // fill in Result.Certificate

	// ShortCertificate lets the certificate name its long witnesses in place of spelling
	// them out: see [model.Certificate]. On float64 data that is far smaller and quicker.
	ShortCertificate bool

	// Keep lists the objectives that [Project] keeps, counting from 0. Empty
	// means all.
	Keep []int

	// Select chooses what [Project] keeps by name, among the variables as well as
	// the objectives. It takes the place of Keep.
	Select model.Selection

	// Symmetry makes [Solve], [Project] and [Convert] fill in Result.Orbits, and leave out
	// Result.Image unless Expand or Solution is set. The symmetries of a polyhedron are the
	// affine maps onto itself. Those of a problem permute its objectives, variables and
	// constraints.
	//
	// If Permutations is not nil, the group is the one that they generate. Each lists where
	// the objectives go, counting from 0; for a polyhedron, its inequalities and equations,
	// or its vertices, rays and lines. One that is no symmetry is a [*model.SymmetryError].
	Symmetry     bool
	Permutations [][]int
	Expand       bool

	Route     Route
	Algorithm Algorithm
	Threads   int  // 0 means one for each core
	ExactOnly bool // take no proposals from floating point; slower, with the same image

	// A positive Eps makes [Solve] stop at a proved error of Eps·Direction: see
	// [model.Approximation]. Direction lies in C, and nil means [DualityParameter].
	// When maximising, the error is measured along −Direction, which the result then holds.
	//
	// For [Project] and [Convert], the error is at most Eps in each coordinate, and
	// Direction must be nil.
	Eps       rat.Rat
	Direction rat.Vec

	// Checkpoint names a file to which the run is saved, atomically, every
	// CheckpointInterval and when it stops or ends. If the file exists, the run
	// continues from it. A damaged file, or one from another problem, is an error
	// and is left untouched.
	Checkpoint         string
	CheckpointInterval time.Duration

	// Progress is called when the phase changes and about ten times a second, by
	// one goroutine at a time.
	Progress func(model.Progress)

	// Warn receives the failures that do not end the run, which are those to
	// write a checkpoint; the previous one is then kept. If Warn is nil, such a
	// failure is returned as the error of the run.
	Warn func(error)
}

func (o Options) validate() error {
	switch o.Route {
	case "", RouteAuto, RouteDirect:
	case RouteProjection, RouteClassical:
		if !o.Eps.IsZero() {
			return errors.New("an approximation needs the direct route")
		}
	default:
		return fmt.Errorf("unknown route %q: use auto, projection, classical or direct", o.Route)
	}
	switch o.Algorithm {
	case "", AlgorithmAuto, AlgorithmOuter, AlgorithmInner, AlgorithmAdjacency:
	default:
		return fmt.Errorf("unknown algorithm %q: use auto, outer, inner or adjacency", o.Algorithm)
	}
	if !o.Eps.IsZero() && (o.Symmetry || o.Algorithm == AlgorithmAdjacency) {
		return errors.New("symmetries and adjacency decomposition need the exact image, not an approximation")
	}
	if o.Permutations != nil && !o.Symmetry {
		return errors.New("permutations are given, but no symmetry is asked for")
	}
	if o.Threads < 0 {
		return fmt.Errorf("the number of threads is %d; it must not be negative", o.Threads)
	}
	if o.Direction != nil && o.Eps.IsZero() {
		return errors.New("a direction needs a positive error bound (eps)")
	}
	return nil
}

// route resolves auto. The reductions add dimensions and rows, so the direct
// route is the fastest (docs/benchmarks.md).
func (o Options) route() Route {
	if o.Route == "" || o.Route == RouteAuto {
		return RouteDirect
	}
	return o.Route
}

func (o Options) forBenson() benson.Options {
	return benson.Options{
		Outer: o.Algorithm == AlgorithmOuter, Auto: o.Algorithm == "" || o.Algorithm == AlgorithmAuto,
		Solution: o.Solution, Certificate: o.Certificate, ShortCertificate: o.ShortCertificate,
		ExactOnly: o.ExactOnly, Threads: o.Threads, Eps: o.Eps, Direction: o.Direction,
	}
}

func (o Options) forWalk(m *monitor) decompose.Options {
	options := decompose.Options{Options: o.forCertify(), Expand: o.expands(), Progress: m.hook()}
	options.Found = certify.Reporting(options.Progress)
	return options
}

func (o Options) forCertify() certify.Options {
	return certify.Options{Solution: o.Solution, Certificate: o.Certificate, Short: o.ShortCertificate, ExactOnly: o.ExactOnly}
}
