// Package decompose computes an image by adjacency decomposition, perhaps up to symmetry,
// and lets that method take over from one that holds a single growing cone.
package decompose

import (
	"context"

	"github.com/exactvlp/exactvlp/internal/adjacency"
	"github.com/exactvlp/exactvlp/internal/certify"
	"github.com/exactvlp/exactvlp/internal/cluster"
	"github.com/exactvlp/exactvlp/internal/oracle"
	"github.com/exactvlp/exactvlp/internal/parallel"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Options configure a [Solver].
type Options struct {
	certify.Options
	Expand bool // with a symmetry, give the whole image beside the orbits

	// Progress, if set, is called between steps, by one goroutine at a time. It may call MarshalBinary.
	Progress func(model.Progress)

	// HardWork is as in [adjacency.Options].
	HardWork int64
}

// A source is a problem or a polyhedron.
type source interface {
	// cone returns the cone to walk on, or nil if the image is empty. A problem's cone
	// begins with the known generators.
	cone(ctx context.Context, known []rat.IntVec) (*adjacency.Cone, error)

	// oracle returns one for another worker, or nil if the cone does not grow.
	oracle() oracle.Oracle

	// setting returns what tells the computation from others on the same input, and what a job
	// needs to make an oracle.
	setting() (task string, _ jobSetting)

	// explain returns the result for an image, which is nil if it is empty.
	explain(ctx context.Context, image *model.Polyhedron, o certify.Options) (*model.Result, error)

	// orbits returns nil if no symmetry is asked for.
	orbits(ctx context.Context, image *model.Polyhedron) (*model.Orbits, error)

	// proveSymmetric adds the witnesses that an image of representatives needs.
	proveSymmetric(ctx context.Context, c *model.Certificate) error
}

// A Solver is a computation of one image that can be stopped, saved and continued.
type Solver struct {
	source  source
	from    model.Description // what the items of the cone are
	options Options

	facts *oracle.Facts // nil if the cone does not grow
	lps   int
	hints *model.Partial // what another method has proved
	saved *savedSolver   // until Run has restored it

	walk    *adjacency.Walk
	workers []adjacency.Worker
	pause   func() // is called after each step
}

// Phase names the work of this package in a [model.Progress].
const Phase = "adjacency decomposition"

// Run computes the image. If the context ends first, Run returns its error, and may be
// called again to continue.
func (s *Solver) Run(ctx context.Context) (*model.Result, error) {
	walk := s.walkHere
	if cluster.Of(ctx) != nil {
		walk = s.walkOnCluster
	}
	if err := walk(ctx); err != nil {
		return nil, err
	}
	if s.walk == nil {
		return s.source.explain(ctx, nil, s.options.Options)
	}
	return s.result(ctx)
}

func (s *Solver) walkHere(ctx context.Context) error {
	if err := s.begin(ctx); err != nil || s.walk == nil {
		return err
	}
	s.hire(parallel.Threads(ctx))
	return s.walk.Run(ctx, s.workers, s.stepped)
}

// hire makes sure that there are so many workers.
func (s *Solver) hire(workers int) {
	for len(s.workers) < workers {
		s.workers = append(s.workers, adjacency.Worker{Oracle: s.source.oracle(), ExactOnly: s.options.ExactOnly, HardWork: s.options.HardWork})
	}
}

// begin sets up the walk, unless the image is empty.
func (s *Solver) begin(ctx context.Context) error {
	if s.walk != nil {
		return nil
	}
	s.report()
	known, valid := s.known()
	cone, err := s.source.cone(ctx, known)
	if err != nil || cone == nil {
		return err
	}
	o := adjacency.Options{Prove: s.options.Certificate, HardWork: s.options.HardWork}
	if s.facts != nil {
		o.Found = func(fact oracle.Fact, isItem bool) {
			s.lps++
			s.facts.Add(fact, isItem)
		}
	}
	var walk *adjacency.Walk
	if s.saved != nil {
		walk, err = adjacency.Restore(ctx, cone, s.saved.Walk, o)
	} else {
		walk = adjacency.New(cone, o)
		err = walk.Seed(ctx, valid)
	}
	if err == nil {
		s.walk, s.saved, s.hints = walk, nil, nil
	}
	return err
}

func (s *Solver) stepped() {
	if s.report(); s.pause != nil && !s.walk.Done() {
		s.pause()
	}
}

func (s *Solver) report() {
	if s.options.Progress == nil {
		return
	}
	p := model.Progress{Phase: Phase, LPs: s.lps}
	if s.walk != nil {
		p.Vertices = len(s.walk.Cone().Items())
		p.Facets, p.Open = s.walk.Counts()
	}
	if s.from == model.ByInequalities {
		p.Vertices, p.Facets = p.Facets, p.Vertices
	}
	s.options.Progress(p)
}
