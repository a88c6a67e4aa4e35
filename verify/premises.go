// The premises are all that the other checks take for granted: after them every
// index is in range, every vector has its length, no list that must have an
// element is empty, and the ordering cone is pointed.

package verify

import (
	"cmp"
	"slices"

	"github.com/exactvlp/exactvlp/model"
)

// checkPremises also fills in what the report says about the certificate.
func (v *checker) checkPremises(report *Report, o Options) (string, error) {
	c := v.c
	switch {
	case c == nil:
		return "", reject("the certificate", "is missing")
	case c.Digest != report.Digest:
		return "", reject("the digest", "is %q: the certificate belongs to another problem, or to another way of reading this one", c.Digest)
	case v.rulesFor(c.Status) == nil:
		return "", reject("the status", "%q cannot be certified", c.Status)
	}
	file := v.p
	certified, err := file.As(c.Reading)
	if err != nil {
		return "", reject("the projection", "does not fit the problem: %v", err)
	}
	v.p = certified
	report.describe(file, c, len(certified.Objectives))
	if o.Strict {
		if err := checkScope(file, c, o.Reading); err != nil {
			return "", err
		}
	}
	if v.cone, err = v.describeCone(); err != nil {
		return "", err
	}
	if err := v.checkParts(); err != nil {
		return "", err
	}
	if err := v.checkOrbitsFit(); err != nil {
		return "", err
	}
	v.matrix = newMatrix(v.ctx, v.p)
	if image := c.Image; image != nil {
		v.image = newPolyhedron(v.ctx, image, "")
		v.outer = v.image
		report.Counts = Counts{len(image.Vertices), len(image.Rays), len(image.Lines),
			len(image.Inequalities), len(image.Equations), len(c.Points) + len(c.NamedPoints), len(c.Directions) + len(c.NamedDirections)}
	}
	if c.Approximation != nil {
		v.outer = newPolyhedron(v.ctx, c.Approximation.Outer, "outer ")
	}
	const proved = "the certificate is well formed and belongs to this problem"
	if c.Reading.Projection {
		return proved + "; no ordering cone plays a part", nil
	}
	return proved + ", whose ordering cone is pointed", nil
}

// checkScope rejects a certificate that answers another question than was asked.
func checkScope(p *model.Problem, c *model.Certificate, asked model.Reading) error {
	if mismatch := c.Reading.Mismatch(p, asked); mismatch != "" {
		return reject("the certificate", "%s", mismatch)
	}
	if c.Status == model.Approximate {
		return reject("the certificate", "is approximate, and a strict check accepts only an exact answer")
	}
	return nil
}

func (v *checker) checkParts() error {
	c, q := v.c, len(v.p.Objectives)
	switch {
	case (c.Approximation != nil) != (c.Status == model.Approximate):
		return reject("the approximation", "must be present with the status approximate, and only then")
	case c.Status == model.Infeasible && c.Image != nil:
		return reject("the image", "contradicts the status infeasible")
	case !c.Farkas.Fits(len(v.p.Rows)):
		return reject("the Farkas vector", badIndices, len(v.p.Rows), "rows")
	case !c.Descent.Fits(len(v.p.ColumnBounds)):
		return reject("the descent direction", badIndices, len(v.p.ColumnBounds), "variables")
	case c.Status == model.Infeasible:
		return nil
	}
	if err := checkPolyhedron("the image", c.Image, q); err != nil {
		return err
	}
	bounding := c.Image
	if a := c.Approximation; a != nil {
		bounding = a.Outer
		if err := cmp.Or(checkErrorKind(a, q), checkPolyhedron("the outer approximation", bounding, q)); err != nil {
			return err
		}
		if err := checkNearestFits(c); err != nil {
			return err
		}
	}
	if want := len(bounding.Inequalities) + 2*len(bounding.Equations); len(c.Multipliers) != want {
		return reject("the list of multipliers", "has %d vectors, not %d", len(c.Multipliers), want)
	}
	if err := cmp.Or(v.checkIndices(), v.checkNamed()); err != nil {
		return err
	}
	return checkReplay(c.Replay, c.Image)
}

func checkErrorKind(a *model.Approximation, q int) error {
	switch {
	case a.Norm == "" && len(a.Direction) != q:
		return reject("the direction of the approximation", "has %d entries, not %d", len(a.Direction), q)
	case a.Norm == "":
	case a.Norm != model.MaxNorm:
		return reject("the norm of the approximation", "is %q, which is unknown", a.Norm)
	case len(a.Direction) > 0:
		return reject("the approximation", "has both a norm and a direction")
	}
	return nil
}

func checkNearestFits(c *model.Certificate) error {
	if c.Approximation.Norm == "" {
		return nil
	}
	if want := len(c.Approximation.Outer.Vertices); len(c.Nearest) != want {
		return reject("the list of nearest points", "has %d vectors, not %d", len(c.Nearest), want)
	}
	generators := len(c.Image.Vertices) + len(c.Image.Rays) + len(c.Image.Lines)
	for i, weights := range c.Nearest {
		if !weights.Fits(generators) {
			return reject(nth("nearest point", i), badIndices, generators, "generators")
		}
	}
	return nil
}

const badIndices = "has indices that do not increase, or lie outside the %d %s"

func checkPolyhedron(name string, p *model.Polyhedron, dim int) error {
	switch err := p.Validate(); {
	case err != nil:
		return reject(name, "is malformed: %v", err)
	case p.Dim != dim:
		return reject(name, "lies in dimension %d, not %d", p.Dim, dim)
	case len(p.Vertices) == 0:
		return reject(name, "has no vertex")
	}
	return nil
}

func (v *checker) checkIndices() error {
	m, n := len(v.p.Rows), len(v.p.ColumnBounds)
	for i, multipliers := range v.c.Multipliers {
		if !multipliers.Fits(m) {
			return reject(nth("multiplier vector", i), badIndices, m, "rows")
		}
	}
	for i, step := range v.c.Points {
		if !step.Changes.Fits(n) {
			return reject(nth("point", i), badIndices, n, "variables")
		}
		if step.Vertex < 0 || step.Vertex >= len(v.c.Image.Vertices) {
			return reject(nth("point", i), "names vertex %d of %d", step.Vertex+1, len(v.c.Image.Vertices))
		}
	}
	for i, direction := range v.c.Directions {
		if !direction.Fits(n) {
			return reject(nth("direction", i), badIndices, n, "variables")
		}
	}
	return nil
}

func checkReplay(replay model.Replay, image *model.Polyhedron) error {
	if replay.From != model.ByInequalities && replay.From != model.ByGenerators {
		return reject("the replay", "starts from the unknown description %d", replay.From)
	}
	n := len(image.Inequalities)
	if replay.From == model.ByGenerators {
		n = len(image.Vertices) + len(image.Rays)
	}
	if len(replay.Order) > 0 && !slices.Equal(slices.Sorted(slices.Values(replay.Order)), upTo(n)) {
		return reject("the replay", "has an order that is no permutation of %d items", n)
	}
	return nil
}

// upTo returns 0, …, n−1.
func upTo(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i
	}
	return numbers
}
