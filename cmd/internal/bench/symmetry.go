package main

// The suites about symmetry and adjacency decomposition. Their targets for speed are ratios
// to the first release, and so need -baseline.

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"path"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

const bell4322 = "fields/bell-4322.ext"

func symmetrySuite() suite {
	return suite{
		"symmetry", "Conversions up to symmetry",
		"A baseline runs without --symmetry. Beside bell-5322 and cp7 it converts the smaller bell-4322.",
		2 * time.Minute, symmetric, []target{
			largestRatio(1.0 / 50).on("bell-4322").ofBaseline(), largestRatio(1).on("bell-5322").ofBaseline(), largestRatio(1).on("cp7").ofBaseline(),
		},
	}
}

func adjacencySuite() suite {
	const gibibyte = 1024
	verifyPeak := target{title: "peak memory of verify in MiB", combine: largest, most: gibibyte, figure: func(t *trial) span {
		if t.verify == nil {
			return unknown()
		}
		return t.verify.need(peakMiB)
	}}
	return suite{
		"adjacency", "Problems whose cone outgrows the answer",
		"The counts are the published ones, except that inner-10-23-2829-a has 102513 facets, where 102526 were published.",
		2 * time.Hour, outgrowing, []target{
			largestRatio(1.0 / 5).on("inner-22-8-25-a").ofBaseline(), largestRatio(1.0 / 5).on("inner-22-42-221-a").ofBaseline(),
			largestPeak(gibibyte).on("inner-10-23-2829-a").ofBaseline(), verifyPeak.on("inner-10-23-2829-a").ofBaseline(),
		},
	}
}

func outgrowing() (list []*instance) {
	for _, p := range []struct {
		name             string
		vertices, facets int
	}{
		{"inner-22-8-25-a", 153, 3000}, {"inner-22-42-221-a", 213, 53686}, {"inner-10-23-2829-a", 27185, 102513},
		{"inner-10-779-10174-a", 2794, 7094}, {"inner-22-43-213-c", 2304, 339947},
	} {
		in := solving(p.name, fromCorpus("fields/"+p.name+".vlp"))
		in.references = []reference{counted(p.vertices, p.facets)}
		list = append(list, in)
	}
	return list
}

// upToSymmetry returns a conversion with --symmetry, beside which a baseline converts plain.
func upToSymmetry(name string, s, plain source, references ...reference) *instance {
	baseline := ours("", &instance{command: "convert", source: plain, answer: "answer.json"}, 1)
	if plain.corpus != bell4322 { // no target needs its time, and millions of rows would fill the memory
		baseline.limit = 5 * time.Second
	}
	return &instance{
		name: name + ", orbits", command: "convert", source: s, flags: []string{"--symmetry"}, answer: "answer.json", references: references,
		forBaseline: &baseline,
	}
}

func symmetric() (list []*instance) {
	for _, p := range []struct {
		file, plain               string
		vertices, facets, classes int
	}{
		// The published classes of the Bell polytopes are under relabelling, and so under all their symmetries.
		{"fields/bell-3322.ext", "fields/bell-3322.ext", 64, 684, 3},
		{bell4322, bell4322, 128, 12480, 6},
		{"fields/bell-5322.ext", bell4322, 256, 71340, 7},
		{"lrslib/cp6.ext", "lrslib/cp6.ext", uncounted, 368, uncounted},
		{"fields/cp7.ext", bell4322, uncounted, 116764, uncounted},
		{"fields/perm10.ine", "fields/perm10.ine", 3628800, 1022, uncounted},
	} {
		name := strings.TrimSuffix(path.Base(p.file), path.Ext(p.file))
		in := upToSymmetry(name, fromCorpus(p.file), fromCorpus(p.plain), counted(p.vertices, p.facets))
		if p.classes != uncounted {
			in.references = append(in.references, classes(p.classes))
		}
		list = append(list, in)
	}
	for _, d := range []int{12, 24} {
		cube, cross := axisPolytope(d, byH), axisPolytope(d, byV)
		list = append(list,
			upToSymmetry(fmt.Sprint("cube-", d), cube, cube, counted(1<<d, 2*d), classes(1), signedPermutations(d)),
			upToSymmetry(fmt.Sprint("cross-", d), cross, cross, counted(2*d, 1<<d), classes(1), signedPermutations(d)))
	}
	return list
}

// axisPolytope returns the rows [1, ±eₖ], which as inequalities give the cube, and as points the cross-polytope.
func axisPolytope(d int, from model.Description) source {
	p := &model.Polyhedron{Dim: d}
	for k := range d {
		for _, y := range []rat.Vec{rat.Unit(d, k), rat.Unit(d, k).Neg()} {
			p.Vertices, p.Inequalities = append(p.Vertices, y), append(p.Inequalities, append(rat.Ints(1), y...))
		}
	}
	name := map[model.Description]string{byH: "cube.ine", byV: "cross.ext"}[from]
	return source{name: name, write: func(w io.Writer, _ string) error { return cdd.Write(w, p, from) }}
}

// classes compares with the known number of orbits of facets.
func classes(n int) reference {
	states := fmt.Sprint("orbits of facets ", n)
	return reference{name: "known orbits", states: states, judge: func(_ context.Context, e *evidence, _ string) verdict {
		return exactly(e.answer.orbits != nil && len(e.answer.orbits.Inequalities) == n, "they are: "+states)
	}}
}

// signedPermutations compares the order of the group with 2ᵈ·d!.
func signedPermutations(d int) reference {
	order := new(big.Int).MulRange(1, int64(d))
	order.Lsh(order, uint(d))
	return reference{name: "known order", judge: func(_ context.Context, e *evidence, _ string) verdict {
		return exactly(e.answer.orbits != nil && e.answer.orbits.Order.Cmp(order) == 0, "it is "+order.String())
	}}
}
