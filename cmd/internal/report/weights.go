package report

// The trade-offs of a result: weights, efficient faces, and vertices with several x.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/exactvlp/exactvlp/internal/readable"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func (s *summary) tradeOffs(result *model.Result) {
	t := result.TradeOffs
	if t == nil || len(t.Regions) == 0 {
		return
	}
	if result.Image.Dim > 1 {
		s.wrapped("weights w, to ", s.weightedSum(result)...)
		s.weights(t.Regions, result.Image.Dim)
		s.efficientFaces(t.Faces, result.Image)
	}
	s.alternatives(t.Alternatives, result.Image)
}

// weightedSum spells what a weight stands for.
func (s *summary) weightedSum(result *model.Result) []string {
	q, rays := result.Image.Dim, result.Image.Rays
	// A saved result with another cone than the orthant has no senses, but its rays lead away from the optimum.
	maximised := slices.Repeat([]bool{len(rays) > 0 && rays[0].Dot(result.TradeOffs.Regions[0].Interior).Sign() < 0}, q)
	for k, sense := range result.Senses.List() {
		maximised[k] = sense == model.Max
	}
	parts := []string{"minimise"}
	if maximised[0] {
		parts[0] = "maximise"
	}
	for k := range q {
		term := name(nil, "w", k) + " " + name(s.problem.ObjectiveNames, "y", k)
		switch {
		case maximised[k] != maximised[0]:
			term = "- " + term
		case k > 0:
			term = "+ " + term
		}
		parts = append(parts, term)
	}
	return parts
}

func weightHeadings(q int) []string {
	headings := make([]string, q)
	for k := range headings {
		headings[k] = name(nil, "w", k)
	}
	return headings
}

// weights writes a row for each vertex. Its interior weight is never rounded, since that
// could make it the weight of another vertex.
func (s *summary) weights(all []model.WeightRegion, q int) {
	regions := all[:s.shown(len(all), maxVertices)]
	t := table{corner: "#"}
	for _, heading := range weightHeadings(q) {
		t.columns = append(t.columns, column{heading: heading})
	}
	for v, r := range regions {
		t.labels = append(t.labels, strconv.Itoa(v+1))
		for k, w := range r.Interior {
			t.columns[k].cells = append(t.columns[k].cells, readable.InFull(w))
		}
	}
	ranges := rangesOfFirst(regions)
	if ranges != nil {
		s.sentence("Each vertex alone is optimal for the weight on the left. It stays optimal over this range of w1, with w2 = 1 - w1:")
		t.columns = append(t.columns, s.numberColumns([]string{"w1 from", "to"}, ranges)...)
		t.columns[q].ruled = true
		s.table(t)
		s.more(len(all)-len(regions), "vertices")
		return
	}
	s.sentence("Each vertex alone is optimal for the weight on the left. It stays optimal for every mixture of its corners:")
	corners, lists := s.numberCorners(regions)
	named := column{heading: "corners", text: true, ruled: true}
	counted := named
	for v, list := range lists {
		named.cells, counted.cells = append(named.cells, strings.Join(list, " ")), append(counted.cells, fmt.Sprintf("(%d of them)", len(regions[v].Corners)))
	}
	wide := t
	wide.columns, t.columns = append(slices.Clip(t.columns), named), append(t.columns, counted)
	if corners != nil && s.fits(wide) {
		t, lists = wide, nil
	}
	s.table(t)
	s.more(len(all)-len(regions), "vertices")
	if corners == nil {
		s.elided = true
	} else {
		s.corners(corners, lists)
	}
	for _, line := range regions[0].Lines {
		s.sentence("The image is flat, so any multiple of " + s.vector(line) + " may be added to a weight.")
	}
}

// rangesOfFirst returns the least and the greatest first weight in each region, if that
// determines the second. Otherwise it returns nil.
func rangesOfFirst(regions []model.WeightRegion) (ranges rat.Matrix) {
	for _, r := range regions {
		isOther := func(w rat.Vec) bool { return len(w) != 2 || w[0].Sign() < 0 || w[1].Sign() < 0 }
		if len(r.Lines) > 0 || slices.ContainsFunc(r.Corners, isOther) {
			return nil
		}
		ranges = append(ranges, rat.Vec{slices.MinFunc(r.Corners, rat.Vec.Cmp)[0], slices.MaxFunc(r.Corners, rat.Vec.Cmp)[0]})
	}
	return ranges
}

// numberCorners returns the corners of the regions, each once, and their labels for each
// region. It returns no corners if they are too many to be shown.
func (s *summary) numberCorners(regions []model.WeightRegion) (corners rat.Matrix, lists [][]string) {
	const maxCorners = 3 * maxVertices
	lists = make([][]string, len(regions))
	known, shared := make(map[string]int), make(map[*rat.Rat]int)
	for v, r := range regions {
		numbers := make([]int, len(r.Corners))
		for i, w := range r.Corners {
			if shared[&w[0]] == 0 { // most corners are one vector in many regions, which spares spelling them
				key := w.String()
				if known[key] == 0 {
					corners = append(corners, w)
					known[key] = len(corners)
				}
				shared[&w[0]] = known[key]
			}
			if numbers[i] = shared[&w[0]]; len(corners) > maxCorners && !s.all {
				return nil, lists
			}
		}
		slices.Sort(numbers)
		for _, n := range numbers {
			lists[v] = append(lists[v], name(nil, "c", n-1))
		}
	}
	return corners, lists
}

// corners writes the lists that the table of weights had no room for, and the corners themselves.
func (s *summary) corners(corners rat.Matrix, lists [][]string) {
	if lists != nil {
		s.line("corners of each vertex:")
	}
	for v, list := range lists {
		s.wrapped(numberOf(v, len(lists)), list...)
	}
	s.line("corners:")
	t := table{corner: "#", columns: s.numberColumns(weightHeadings(len(corners[0])), corners)}
	for k := range corners {
		t.labels = append(t.labels, name(nil, "c", k))
	}
	s.table(t)
}

// numberOf starts the line of item k, in a list whose numbers go up to last.
func numberOf(k, last int) string { return fmt.Sprintf("%*d%s", len(strconv.Itoa(last)), k+1, gap) }

func (s *summary) efficientFaces(faces []model.EfficientFace, image *model.Polyhedron) {
	if faces == nil {
		return
	}
	title := count(len(faces), "maximal efficient face", "maximal efficient faces") + ", given by vertices"
	if slices.ContainsFunc(faces, func(f model.EfficientFace) bool { return f.Rays != nil }) {
		title += " and rays (r)"
	}
	if len(image.Lines) > 0 {
		title += ", each with all lines"
	}
	if slices.ContainsFunc(faces, func(f model.EfficientFace) bool { return f.Rate != nil }) {
		names := s.problem.ObjectiveNames
		title += fmt.Sprintf("; the rate is the change of %s for each unit more of %s", name(names, "y", 1), name(names, "y", 0))
	}
	s.sentence(title + ":")
	shown := faces[:s.shown(len(faces), maxVertices)]
	for _, f := range shown {
		kind := fmt.Sprintf("dimension %d", f.Dimension)
		if kinds := []string{"point", "edge", "polygon"}; f.Dimension < len(kinds) {
			kind = kinds[f.Dimension]
		}
		members := s.numbers(f.Vertices)
		if f.Rays != nil {
			members += ", " + s.listOf(f.Rays, func(r int) string { return name(nil, "r", r) })
		}
		if f.Rate != nil {
			members += "; rate " + s.number(*f.Rate)
		}
		s.wrapped(gap+kind+": ", strings.Split(members, " ")...)
	}
	s.more(len(faces)-len(shown), "faces")
}

func (s *summary) alternatives(alternatives [][]model.Change, image *model.Polyhedron) {
	var several []int
	for v, changes := range alternatives {
		if len(changes) > 0 {
			several = append(several, v)
		}
	}
	const witnesses = " Here are two, without the variables in which they agree:"
	switch isOne := len(alternatives) == 1; {
	case alternatives == nil:
	case several == nil && len(image.Lines) > 0:
		s.sentence("No other x has the same objective values as the x of a vertex.")
	case several == nil && isOne:
		s.sentence("Only one x is optimal.")
	case several == nil:
		s.sentence("Each vertex comes from only one x.")
	case isOne:
		s.sentence("More than one x is optimal." + witnesses)
	default:
		s.sentence(fmt.Sprintf("More than one x gives %d of the %d vertices.%s", len(several), len(alternatives), witnesses))
	}
	shown := several[:s.shown(len(several), maxItems)]
	for _, v := range shown {
		changes := alternatives[v][:s.shown(len(alternatives[v]), maxItems)]
		var from, to []string
		for _, c := range changes {
			variable := name(s.problem.ColumnNames, "x", c.Variable) + " = "
			styles, _ := s.style.Fit(rat.Matrix{{c.From}, {c.To}}, 1)
			from, to = append(from, variable+s.spell(styles[0], c.From)+","), append(to, variable+s.spell(styles[0], c.To)+",")
		}
		number := numberOf(v, shown[len(shown)-1]+1)
		if len(alternatives) == 1 {
			number = gap
		}
		s.wrapped(number+"either ", s.closed(from, len(alternatives[v]))...)
		s.wrapped(spaces(len(number))+"or     ", s.closed(to, len(alternatives[v]))...)
	}
	s.more(len(several)-len(shown), "vertices")
}

// closed ends the first parts of a list of so many, each of which has a comma.
func (s *summary) closed(parts []string, total int) []string {
	if len(parts) < total {
		s.elided = true
		return append(parts, fmt.Sprintf("... and %d more", total-len(parts)))
	}
	parts[total-1] = strings.TrimSuffix(parts[total-1], ",")
	return parts
}
