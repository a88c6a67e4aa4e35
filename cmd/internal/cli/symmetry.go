package cli

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/cmd/internal/groupfile"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/internal/query"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// symmetryFlags ask for a result up to symmetry.
type symmetryFlags struct {
	symmetry, expand bool
	group            string

	generators []groupfile.Generator // of the file that group names, numbered as the library needs them
}

func (f *symmetryFlags) addSymmetryFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.symmetry, "symmetry", false, "find the symmetries, and give one vertex, ray and facet of each orbit")
	cmd.Flags().StringVar(&f.group, "group", "", "like --symmetry, for the group that the permutations in `FILE` generate")
	cmd.Flags().BoolVar(&f.expand, "expand", false, "with --symmetry, also give the full lists")
}

// marksOrbits reports whether the format can hold representatives and counts, marked as such.
func (f resultFormat) marksOrbits() bool { return f.name == "summary" || f.name == "json" }

// checkSymmetryFlags refuses, before any long work, what cannot be given.
func (a *app) checkSymmetryFlags(writer resultFormat) error {
	switch a.symmetry = a.symmetry || a.group != ""; {
	case !a.symmetry && a.expand:
		return errors.New("--expand goes with --symmetry or --group: without them the lists are full already")
	case !a.symmetry:
		return nil
	case !a.eps.IsZero():
		return errors.New("--symmetry and --group need the exact image, and --eps gives an approximation")
	case writer.name == "bensolve":
		return errors.New("the bensolve format needs a witness for every vertex and facet, and --symmetry finds one for each orbit: leave it out, or use another format")
	case a.bundle != "":
		return errors.New("a bundle needs a witness for every vertex and facet, and --symmetry finds one for each orbit: leave it out, or use --certificate")
	case a.group == "":
		return nil
	}
	return a.checkDestinations(a.group)
}

// withSymmetry adds the options for these flags. Whatever needs the whole image implies --expand.
func (a *app) withSymmetry(o exactvlp.Options, writer resultFormat) exactvlp.Options {
	o.Symmetry = a.symmetry
	o.Expand = a.symmetry && (a.expand || !writer.marksOrbits() || a.volume || a.weights || a.wantsIncidence())
	for _, g := range a.generators {
		o.Permutations = append(o.Permutations, g.Images)
	}
	return o
}

// readGroup reads the file of --group. It permutes the rows of a polyhedron that is
// converted, and else the coordinates of the image.
func (a *app) readGroup(j *job) (err error) {
	if a.group == "" {
		return nil
	}
	file, isProjection := j.input.CDD, j.problem != j.input.Problem
	if file != nil && isProjection {
		reading, err := a.chosenProjection(j.path, j.input)
		if err != nil {
			return err
		}
		if reading.Keep != nil {
			file = nil
		}
	}
	source, err := a.open(a.group)
	if err != nil {
		return err
	}
	defer source.Close()
	if file == nil {
		a.generators, err = groupfile.Read(source, displayName(a.group), coordinatesOf(j.problem, isProjection))
		return err
	}
	places, total := listPlaces(file)
	if a.generators, err = groupfile.Read(source, displayName(a.group), groupfile.Domain{Size: len(places), Plural: "rows"}); err != nil {
		return err
	}
	for k, g := range a.generators {
		images := make([]int, total)
		for i := range images {
			images[i] = i
		}
		for row, image := range g.Images {
			if (places[row] < 0) != (places[image] < 0) {
				return a.aboutGroup(&model.SymmetryError{Index: k, Reason: "no affine map permutes the rows in this way"})
			} else if places[row] >= 0 {
				images[places[row]] = places[image]
			}
		}
		a.generators[k].Images = images
	}
	return nil
}

// coordinatesOf returns the objectives of p, under the names that a summary and the JSON give them.
func coordinatesOf(p *model.Problem, isProjection bool) groupfile.Domain {
	d := groupfile.Domain{Size: len(p.Objectives), Plural: "objectives", Names: make(map[string]int)}
	if isProjection {
		d.Plural = "kept coordinates"
	}
	add := func(name string, k int) {
		if _, taken := d.Names[name]; taken {
			k = -1
		}
		d.Names[name] = k
	}
	for k := range d.Size {
		name := "y" + strconv.Itoa(k+1)
		if k < len(p.ObjectiveNames) && p.ObjectiveNames[k] != "" {
			name = p.ObjectiveNames[k]
		}
		add(name, k)
		if written, isNegated := strings.CutPrefix(name, "-"); isNegated && slices.Contains(p.Negated, name) {
			add(written, k)
		}
	}
	return d
}

// listPlaces returns the place of each row of the file in the library's list, which is sorted
// by kind, or −1 if it has none. That list has total rows, among them an origin that is only implied.
func listPlaces(file *cdd.File) (places []int, total int) {
	type content struct {
		row    string
		linear bool
	}
	contentOf := func(row rat.Vec, linear bool) content { return content{row.Primitive().String(), linear} }
	list, free := query.ListOf(file.Polyhedron, file.From), make(map[content][]int)
	for i, row := range list.Rows {
		c := contentOf(row, list.Linear[i])
		free[c] = append(free[c], i)
	}
	rows, linear := file.Rows()
	for i, row := range rows {
		_, isLinear := slices.BinarySearch(linear, i)
		if c := contentOf(row, isLinear); len(free[c]) > 0 {
			places, free[c] = append(places, free[c][0]), free[c][1:]
		} else {
			places = append(places, -1)
		}
	}
	return places, len(list.Rows)
}

// aboutGroup puts the file and the line before an error that is the fault of a given permutation.
func (a *app) aboutGroup(err error) error {
	if refused := new(model.SymmetryError); errors.As(err, &refused) && refused.Index < len(a.generators) {
		return fmt.Errorf("%s:%d: this permutation is no symmetry: %s", displayName(a.group), a.generators[refused.Index].Line, refused.Reason)
	}
	return err
}
