package main

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"time"

	"github.com/exactvlp/exactvlp/model"
)

// A suite is one table.
type suite struct {
	name, title string
	about       string // a sentence or two above the table
	limit       time.Duration
	instances   func() []*instance
	targets     []target
}

func allSuites() []suite {
	return []suite{
		{
			"example10", "Example 10",
			"The zonotope over −k..k; the paper has k = 4. The peers solve the MOLP, and Bensolve is stopped once it is slower than inner.",
			20 * time.Minute, example10,
			[]target{largestRatio(1.0 / 200).on("zonotope-4"), largestPeak(500).on("zonotope-4")},
		},
		{
			"growth", "Growth of Example 10",
			"From k = 4 to k = 5 the output grows 4 times, and the columns 1.8 times.",
			5 * time.Minute, growth, []target{largestRatio(9), largestPeakRatio(9)},
		},
		{
			"inner", "The entropy problems of inner",
			"The ratio is to inner. Bensolve is shown beside it, with at most 5 s.",
			10 * time.Minute, entropy, []target{meanRatio(0.5), largestRatio(1.5)},
		},
		{
			"large", "The three large entropy problems", "The ratio is to inner.",
			10 * time.Minute, largeEntropy, []target{largestRatio(1)},
		},
		{
			"molp", "Bensolve's ex10 and random MOLPs",
			"Random problems are named objectives-rows-columns, and have three-digit decimals. A sparse matrix is 5% full, " +
				"and that of a covering problem has 4 to 6 entries in a row. " +
				"With c100 the objectives are independent; with c20, a fifth of each is its own and the rest is common.",
			2 * time.Minute, molps,
			[]target{largestRatio(0.3).on("ex10"), largestRatio(2).on("random")},
		},
		{
			"cones", "Ordering cones with many inequalities",
			"Problems are named objectives-inequalities. The ratio is of the route projection to the route classical.",
			20 * time.Second, cones, nil,
		},
		{
			"convert", "Vertex and facet enumeration", "",
			30 * time.Second, conversions, []target{meanRatio(1), largestRatio(3)},
		},
		{
			"project", "Projection of random polytopes",
			"Polytopes are named dimension-inequalities. lrs only lists the vertices before projection; their convex hull is not in its time.",
			30 * time.Second, projections, nil,
		},
		{
			"fields", "Projections from other fields",
			"Metabolic cones, entropy cones, and one variable dropped from 22 inequalities. The ratio is to cddlib's block elimination, which gives only the facets.",
			2 * time.Minute, fields, []target{largestRatio(1.0 / 20).on("drop-one-variable"), largestPeak(300).on("ecm")},
		},
		{
			"cliffs", "Projections in high dimension, with known counts",
			"A name ends in H if the polyhedron is given by inequalities, and in V if by generators. " +
				"\"convert\" lists the generators, drops coordinates, and converts again; cddlib eliminates, and gives only the facets. " +
				"The ratio is of auto to the best other way. A way is stopped at three times the time of another.",
			20 * time.Second, cliffs, []target{largestRatio(3)},
		},
		{
			"algorithms", "The choice between inner and outer approximation",
			"The problems of the suites that solve or project. An algorithm is stopped at 1.5 times the time of auto, or of the other.",
			2 * time.Minute, algorithms, []target{largestRatio(2)},
		},
		floatsSuite(),
		roughSuite(),
		redundancySuite(),
		volumesSuite(),
		sumsSuite(),
		countingSuite(),
		clusterSuite(),
		symmetrySuite(),
		adjacencySuite(),
		{
			"netlib", "Linear programs of Netlib", "",
			time.Minute, netlib, []target{meanRatio(1), largestRatio(3)},
		},
		{
			"approximate", "Approximations",
			"The time of exactvlp includes its certificate; Bensolve proves nothing. Two approximations need not share a vertex, so they are not compared.",
			10 * time.Minute, approximations, []target{largestRatio(5)},
		},
		{
			"threads", "Two threads against one",
			"The instances of the other suites that take long on one thread. A ratio of 0.625 is 1.6 times faster.",
			10 * time.Minute, twoThreads, []target{largestRatio(1 / 1.6)},
		},
		{
			"oversubscribed", "More threads than cores", "The times are CPU times: that of 32 threads over that of one.",
			time.Minute, oversubscribed, []target{largestRatio(1.5)},
		},
		{
			"together", "Two runs side by side",
			"Two copies of a run start together, and the later end counts. The ratio is of default threads to one thread each.",
			time.Minute, together, []target{largestRatio(1.2)},
		},
		{
			"checkpoint", "The cost of checkpoints",
			"A run saves once a minute and at its end, so a short run pays more than its share.",
			10 * time.Minute, checkpoints, []target{largestRatio(1.05)},
		},
	}
}

func solving(name string, s source, flags ...string) *instance {
	return &instance{name: name, command: "solve", source: s, flags: flags, answer: "answer.json"}
}

// variation returns an instance that races lead against rivals on the job of in.
func (in *instance) variation(suffix string, lead contender, rivals ...contender) *instance {
	v := *in
	v.name, v.lead, v.rivals, v.rivalsOf = in.name+suffix, &lead, rivals, nil
	return &v
}

// rerun returns a rival that is exactvlp itself, and must give the same file.
func rerun(name string, in *instance, flags ...string) contender {
	c := ours(name, in, 1, flags...)
	if !in.approximate() {
		c.judge = sameBytes
	}
	return c
}

// zonotopes returns Example 10 over −k..k, as a MOLP and as a projection.
func zonotopes(k int64) []*instance {
	// The counts are those of the zonotope's arrangement of planes.
	known := map[int64][2]int{3: {10944, 6434}, 4: {43680, 26186}, 5: {173424, 104210}}[k]
	name := fmt.Sprintf("zonotope-%d-", k)

	molp := solving(name+"molp", fromProblem(func() *model.Problem { return zonotope(k, true) }))
	molp.references = []reference{counted(known[0], known[1]+1)}
	molp.rivals = floatingPeers(fromProblem(func() *model.Problem { return zonotopeForPeers(k) }),
		func(c *contender) { c.yieldsTo = append(c.yieldsTo, innerName) })

	projection := solving(name+"projection", fromProblem(func() *model.Problem { return zonotope(k, false) }))
	projection.command, projection.rivalsOf = "project", molp
	projection.references = []reference{counted(known[0], known[1])}
	return []*instance{molp, projection}
}

func example10() []*instance { return slices.Concat(zonotopes(3), zonotopes(4)) }

func growth() (list []*instance) {
	small := zonotopes(4)
	for i, in := range zonotopes(5) {
		list = append(list, in.variation("", ours("k = 5", in, 1), ours("k = 4", small[i], 1)))
	}
	return list
}

func entropyProblems(names ...string) (list []*instance) {
	for _, name := range names {
		in := solving(name, fromCorpus("inner/"+name+".vlp"))
		in.rivals = floatingPeers(in.source, func(c *contender) { c.aside, c.limit = true, 5*time.Second })
		in.references = []reference{published("inner/" + name + ".res")}
		list = append(list, in)
	}
	return list
}

func entropy() []*instance {
	return append(entropyProblems(
		"10-12-844-a", "10-12-857-a", "10-12-853-a", "10-12-877-a", "10-12-882-a", "10-12-888-a",
		"21-22-87-b", "22-22-88-a", "22-22-88-d", "27-28-218-a"), largeEntropy()...)
}

func largeEntropy() []*instance {
	return entropyProblems("19-376-1917-a", "10-338-3725-a", "10-707-8891-a")
}

func molps() []*instance {
	list := []*instance{solving("ex10", fromCorpus("bensolve/ex10.vlp"))}
	const dense, sparse = 100, 5
	for _, s := range []shape{
		{2, 200, 200, dense, 100}, {3, 50, 50, dense, 100}, {3, 100, 200, dense, 20}, {4, 100, 100, dense, 12}, {5, 50, 50, dense, 20},
		{2, 200, 200, sparse, 100}, {3, 100, 100, sparse, 100}, {3, 200, 200, sparse, 25}, {4, 50, 50, sparse, 80}, {5, 100, 100, sparse, 12},
	} {
		kind := map[int]string{dense: "dense", sparse: "sparse"}[s.density]
		list = append(list, solving(fmt.Sprintf("random-%s-%d-%d-%d-c%d", kind, s.objectives, s.rows, s.columns, s.conflict),
			fromProblem(func() *model.Problem { return randomMOLP(s) })))
	}
	for _, s := range []shape{{2, 200, 200, 2, 100}, {3, 50, 50, 10, 100}, {3, 200, 200, 3, 20}, {4, 100, 100, 5, 15}, {5, 50, 50, 10, 20}} {
		list = append(list, solving(fmt.Sprintf("random-covering-%d-%d-%d-c%d", s.objectives, s.rows, s.columns, s.conflict),
			fromProblem(func() *model.Problem { return randomCovering(s) })))
	}
	for _, in := range list {
		in.rivals = floatingPeers(in.source, nil)
	}
	return list
}

func cones() (list []*instance) {
	for objectives := 3; objectives <= 5; objectives++ {
		for _, inequalities := range []int{10, 14, 20, 50, 100} {
			in := solving(fmt.Sprintf("cone-%d-%d", objectives, inequalities),
				fromProblem(func() *model.Problem { return randomVLP(objectives, inequalities) }))
			direct := rerun("direct", in, "--route", "direct")
			direct.aside = true
			list = append(list, in.variation("", ours("projection", in, 1, "--route", "projection"),
				direct, rerun("classical", in, "--route", "classical")))
		}
	}
	return list
}

func conversions() (list []*instance) {
	for _, file := range []string{
		"lrslib/cp6.ext", "lrslib/mp6.ine", "lrslib/mit.ine", "lrslib/perm7.ine", "lrslib/c28-14.ext",
		"cddlib/cross12.ine", "cddlib/cube12.ine", "cddlib/kkd38_6.ine",
	} {
		in := &instance{name: path.Base(file), command: "convert", source: fromCorpus(file), answer: "answer.ext"}
		to := model.ByGenerators
		if strings.HasSuffix(file, ".ext") {
			in.answer, to = "answer.ine", model.ByInequalities
		}
		in.rivals = converters(in.source, to)
		list = append(list, in)
	}
	return list
}

func projections() (list []*instance) {
	for _, size := range [][3]int{
		{20, 23, 3}, {20, 25, 3}, {20, 28, 4}, {20, 40, 3}, {30, 35, 4}, {30, 60, 3}, {40, 44, 4}, {50, 54, 4}, {50, 75, 3},
	} {
		dim, inequalities, to := size[0], size[1], size[2]
		in := solving(fmt.Sprintf("polytope-%d-%d-to-%d", dim, inequalities, to),
			fromInequalities(func() *model.Polyhedron { return randomPolytope(dim, inequalities) }),
			"--keep", "1,2,3,4"[:2*to-1])
		in.command, in.rivals = "project", projectors(in.source, to)
		list = append(list, in)
	}
	return list
}

func netlib() (list []*instance) {
	for _, name := range []string{
		"afiro", "adlittle", "kb2", "blend", "share2b", "boeing2", "vtpbase", "capri", "israel",
		"degen2", "bandm", "scfxm1", "stair", "25fv47", "ship12l", "degen3", "perold",
	} {
		in := solving(name, fromCorpus("netlib/"+name+".mps.gz"))
		in.rivals, in.references = []contender{esolver(in.source)}, []reference{tabulated(name)}
		list = append(list, in)
	}
	return list
}

func approximations() []*instance {
	approximating := func(name, eps string, options ...string) *instance {
		in := solving(name, fromCorpus("bensolve/"+name+".vlp.gz"), "--eps", eps, "--certificate", certificateFile)
		peer := bensolve(in.source, append(options, "-e", eps)...)
		peer.judge = nil
		in.rivals = []contender{peer}
		return in
	}
	return []*instance{
		approximating("ex07", "0.05", "-l", "primal_simplex"),
		approximating("ex09", "0.01", "-A", "dual", "-a", "dual"),
	}
}

func twoThreads() (list []*instance) {
	for _, in := range slices.Concat(example10(), growth(), entropy(), molps(), conversions(), projections(), netlib(), approximations()) {
		v := in.variation(", 2 threads", ours("two threads", in, 2), rerun("one thread", in))
		v.onlyIfLong = in
		list = append(list, v)
	}
	return list
}

// sample returns a few short jobs, of each kind that runs in parallel.
func sample() []*instance {
	names := []string{
		"zonotope-4-projection", "10-12-853-a", "22-22-88-d", "19-376-1917-a", "random-dense-3-50-50-c100",
		"cp6.ext", "mit.ine", "cube12.ine", "polytope-20-40-to-3", "25fv47", "ecm-ecoli-core",
	}
	return slices.DeleteFunc(slices.Concat(example10(), entropy(), molps(), conversions(), projections(), netlib(), fields()),
		func(in *instance) bool { return !slices.Contains(names, in.name) })
}

func oversubscribed() (list []*instance) {
	for _, in := range sample() {
		many, one := ours("32 threads", in, 32), rerun("one thread", in)
		many.timedByCPU, one.timedByCPU = true, true
		list = append(list, in.variation(", 32 threads", many, one))
	}
	return list
}

func together() (list []*instance) {
	for _, in := range sample() {
		all, one := ours("default threads", in, allCores), rerun("one thread each", in)
		all.paired, one.paired = true, true
		list = append(list, in.variation(", twice", all, one))
	}
	return list
}

func checkpoints() (list []*instance) {
	for _, in := range append(entropyProblems("10-12-888-a", "27-28-218-a", "10-707-8891-a"), zonotopes(5)[0]) {
		list = append(list, in.variation(", saved", ours("with", in, 1, "--checkpoint", "run.ckpt"), rerun("without", in)))
	}
	return list
}
