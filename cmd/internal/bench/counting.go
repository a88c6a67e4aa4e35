package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math/bits"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/cdd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func countingSuite() suite {
	return suite{
		"counting", "Counting by reverse search",
		"exactvlp runs with `--count`, and lrs with its option `countonly`. The last four instances are degenerate, and lrs has 20 s for each of those.",
		30 * time.Minute, countings, []target{largestRatio(1), largestPeak(100).on("count-perm10")},
	}
}

func countings() []*instance {
	generated := func(from model.Description, generate func(model.Description) *model.Polyhedron) source {
		return source{name: "polytope.txt", write: func(w io.Writer, _ string) error { return cdd.Write(w, generate(from), from) }}
	}
	const whole, brief = 0, 20 * time.Second
	return []*instance{
		counting("perm9", fromInequalities(func() *model.Polyhedron { return subsetSums(9) }), whole),
		counting("perm10", fromCorpus("fields/perm10.ine"), whole),
		counting("cube-22", generated(byH, cube(22).describe), whole),
		counting("cyclic-36-14", generated(byV, cyclic(36, 14).describe), whole),
		counting("random-10-50", fromInequalities(func() *model.Polyhedron { return randomPolytope(10, 50) }), whole),
		counting("points-8-150", generated(byV, func(model.Description) *model.Polyhedron { return randomPoints(8, 150, 100) }), whole),
		counting("c28-14", fromCorpus("lrslib/c28-14.ext"), whole),
		counting("cp6", fromCorpus("lrslib/cp6.ext"), brief),
		counting("mit", fromCorpus("lrslib/mit.ine"), brief),
		counting("mp6", fromCorpus("lrslib/mp6.ine"), brief),
		counting("cross12", fromCorpus("cddlib/cross12.ine"), brief),
	}
}

func counting(name string, s source, lrsLimit time.Duration) *instance {
	in := &instance{name: "count-" + name, command: "convert", source: s, flags: []string{"--count"}, answer: "answer.json"}
	c := lrs(s, nil)
	c.limit, c.judge = lrsLimit, byTotals
	c.inputs = []source{s.translated(c.inputs[0].name, func(w io.Writer, in *auto.Input) error {
		err := cdd.Write(w, in.CDD.Polyhedron, in.CDD.From)
		if err == nil {
			_, err = io.WriteString(w, "countonly\n")
		}
		return err
	})}
	same := in.leader() // there is no image to compare with a baseline's
	in.rivals, in.forBaseline = []contender{c}, &same
	return in
}

// byTotals judges the last line of totals that lrs prints for a polytope.
func byTotals(_ context.Context, e *evidence, file string) verdict {
	text, err := os.ReadFile(file)
	if err != nil {
		return cannotTell(err)
	}
	totals := regexp.MustCompile(`\*Totals: (vertices=\d+ rays=\d+|facets=\d+)`).FindAllStringSubmatch(string(text), -1)
	if len(totals) == 0 {
		return cannotTell(errors.New("there are no totals"))
	}
	c, theirs := e.answer.counts(), totals[len(totals)-1][1]
	ours := []string{fmt.Sprintf("vertices=%v rays=%v", c.vertices, c.rays), fmt.Sprintf("facets=%v", c.facets)}
	return exactly(slices.Contains(ours, theirs), "it counts "+strings.ReplaceAll(theirs, "=", " "))
}

// subsetSums returns the hull of the orderings of 1, …, n: any k coordinates add up to at least 1 + … + k.
func subsetSums(n int) *model.Polyhedron {
	var rows rat.Matrix
	for set := uint(1); set < 1<<n; set++ {
		k := int64(bits.OnesCount(set))
		row := rat.Ints(-k * (k + 1) / 2)
		for j := range n {
			row = append(row, rat.Int(int64(set>>j&1)))
		}
		rows = append(rows, row)
	}
	return &model.Polyhedron{Dim: n, Inequalities: rows[:len(rows)-1], Equations: rows[len(rows)-1:]}
}
