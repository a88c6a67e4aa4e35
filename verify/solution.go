// The conditions of Definition 2, judged on the images of feasible points and
// directions, against a polyhedron whose two descriptions agree. L is its lineality
// space. Modulo L, a vertex or an extreme ray is no combination of other elements
// of the polyhedron, and L itself is a face of the recession cone. So a set
// generates the polyhedron exactly if it has a member on each vertex and each
// extreme ray, and its members in L span L positively.

package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (v *checker) memberName(i int) string {
	switch k := i - len(v.cone.generators); {
	case k < 0:
		return fmt.Sprintf("the direction %v of %s", coordinates(v.cone.generators[i]), v.cone.name)
	case k < v.points:
		return nth("point", k)
	default:
		return nth("direction", k-v.points)
	}
}

func (v *checker) checkInfimizer() (string, error) {
	return "nothing is missing: the image is the listed set, and the points and directions generate it" + v.withCone() + v.withImages(),
		v.checkGenerated()
}

func (v *checker) withImages() string {
	if v.isWhole(v.image.generators) {
		return ""
	}
	return ", up to symmetry"
}

func (v *checker) withCone() string {
	if len(v.cone.generators) == 0 {
		return ""
	}
	return " with " + v.cone.name
}

func (v *checker) optimizer() string {
	if v.p.Maximize {
		return "maximizer"
	}
	return "minimizer"
}

// checkGenerated proves that the members generate all of the listed image.
func (v *checker) checkGenerated() error {
	generators := v.image.generators
	reached := make([]bool, generators.count)
	var inLines []rat.IntVec
	for k, y := range v.members {
		if generators.span.contains(y) {
			inLines = append(inLines, y)
		} else if i := v.places[k]; i >= 0 {
			reached[i] = true
		}
	}
	for i, original := range generators.original {
		// A ray in L adds nothing to the lines, which are looked at below.
		if !reached[original] && !generators.span.contains(generators.vectors[i]) {
			missing := generators.given(i)[1:]
			return refute(missing, generators.name(i), "%v is missing: no point or direction maps to it", missing)
		}
	}
	missing, err := v.unspanned(inLines)
	if missing != nil {
		return refute(missing, fmt.Sprintf("the direction %v", missing), "is missing: it runs along a line of the image, and the directions do not generate it")
	}
	return err
}

// unspanned returns a direction in L outside the cone of the given ones, which
// lie in L, or nil if that cone is all of L.
func (v *checker) unspanned(directions []rat.IntVec) (rat.Vec, error) {
	spanned := span{ctx: v.ctx}
	for _, d := range directions {
		spanned.add(d)
	}
	generators := v.image.generators
	for _, line := range generators.vectors[generators.count:] {
		if !spanned.contains(line) {
			return coordinates(line), nil
		}
	}
	dual, err := v.enumerateDirections(directions)
	if err != nil || len(dual.rays) == 0 {
		return nil, err
	}
	// The cone is no subspace. A ray of its dual is positive on some direction,
	// and separates the cone from the opposite one.
	k := slices.IndexFunc(directions, func(d rat.IntVec) bool { return dual.rays[0].vector.DotSign(d) > 0 })
	return coordinates(directions[k].Neg()), nil
}

// checkMinimality rests on this: no row decreases along a generator g of the
// ordering cone, so one can step from y against g and stay in the image exactly if
// every row that is tight at y is constant along g. If no generator allows that,
// the sum of the tight normals is positive on the whole cone but 0.
func (v *checker) checkMinimality() (string, error) {
	generators, rows, members, cone := v.image.generators, v.image.rows, v.members, v.cone.generators
	if v.c.Reading.Projection {
		return "a projection orders nothing, so no point or direction is dominated", nil
	}
	if len(cone) == 0 {
		return "the ordering cone is {0}, so every feasible point and direction is a " + v.optimizer(), nil
	}
	tick := v.counter(Minimality, len(members)-len(cone))
	return "every point and direction is a " + v.optimizer(), v.each(len(members)-len(cone), 16, func(_, k int) error {
		defer tick()
		y := members[len(cone)+k]
		var tight []int32
		if i := v.places[len(cone)+k]; i >= 0 && generators.tight != nil {
			tight = generators.tight[i]
		} else {
			tight, _ = rows.scan(y, false) // y is feasible and the rows are valid
		}
		for _, g := range cone {
			poll(v.ctx)
			if !slices.ContainsFunc(tight, func(i int32) bool { return rows.vectors[i].DotSign(g) > 0 }) {
				better := v.stepAgainst(y, g)
				return refute(better, v.memberName(len(cone)+k), "is no %s: it maps to %s, which %v in the image dominates",
					v.optimizer(), spellMember(y), better)
			}
		}
		return nil
	})
}

// stepAgainst goes from y against g as far as the image allows, or one unit if
// there is no limit.
func (v *checker) stepAgainst(y, g rat.IntVec) rat.Vec {
	start, along := lift(int64(y.At(0).Sign()), coordinates(y)), g.Vec()
	var limits []rat.Rat
	for _, row := range v.image.rows.vectors {
		poll(v.ctx)
		if row.DotSign(g) > 0 {
			limits = append(limits, row.Vec().Dot(start).Quo(row.Vec().Dot(along)))
		}
	}
	length := rat.Int(1)
	if len(limits) > 0 {
		length = slices.MinFunc(limits, rat.Rat.Cmp)
	}
	return start.AddScaled(length.Neg(), along)[1:]
}

// spellMember shows an image. That of a direction is known up to its length.
func spellMember(y rat.IntVec) string {
	if y.At(0).IsZero() {
		return "the direction " + coordinates(y).String()
	}
	return coordinates(y).String()
}

func (v *checker) checkIrredundancy() (string, error) {
	generators, rows := v.image.generators, v.image.rows
	var err error
	if v.c.Walk != nil {
		err = v.checkExtreme()
	} else {
		err = cmp.Or(generators.checkIrredundant(rows), rows.checkIrredundant(generators))
	}
	if err != nil {
		return "", err
	}
	if v.c.Status != model.Solved {
		return "nothing can be left out of either description", nil
	}
	if err := v.require(Infimizer); err != nil {
		return "", err
	}
	_, err = v.checkSolutionIrredundant()
	return "nothing can be left out of either description, nor of the solution", err
}

// checkSolutionIrredundant needs an infimizer, and an image with irredundant generators.
func (v *checker) checkSolutionIrredundant() (string, error) {
	generators, members, given := v.image.generators, v.members, len(v.cone.generators)
	owners := slices.Repeat([]int{-1}, generators.count)
	var inLines []rat.IntVec
	var numbers []int
	for k, y := range members {
		switch i := v.places[k]; {
		case generators.span.contains(y):
			inLines, numbers = append(inLines, y), append(numbers, k)
		case i >= 0 && owners[i] < 0:
			owners[i] = k
		case k < given:
		case i >= 0:
			return "", reject(v.memberName(k), "is redundant: %s already gives %s", v.memberName(owners[i]), generators.spell(i))
		default:
			return "", reject(v.memberName(k), "is redundant: it maps to %s, which is no vertex or extreme ray of the image", spellMember(y))
		}
	}
	for i, k := range slices.Backward(numbers) {
		if k >= given {
			missing, err := v.unspanned(slices.Concat(inLines[:i], inLines[i+1:]))
			if err != nil {
				return "", err
			}
			if missing == nil {
				return "", reject(v.memberName(k), "is redundant: it maps to %s, which the other directions generate", spellMember(members[k]))
			}
		}
	}
	return "no point or direction can be left out", nil
}
