package vlpjson

import (
	"github.com/exactvlp/exactvlp/model"
)

func (w *writer) names(n *model.Names) {
	if n == nil {
		return
	}
	list := func(key string, names []string) {
		if names != nil {
			w.list(key, len(names), func(i int) { w.String(quote(names[i])) })
		}
	}
	w.object("names", func() {
		list("objectives", n.Objectives)
		list("variables", n.Variables)
		list("constraints", n.Constraints)
		list("negated", n.Negated)
	})
}

func (w *writer) incidence(in *model.Incidence) {
	if in == nil {
		return
	}
	w.indexLists("incidence", in.Inequalities)
	if in.Input != nil {
		w.indexLists("input_incidence", in.Input)
	}
	w.indexLists("adjacency", in.Adjacency)
	if in.FacetInput != nil {
		w.indexLists("facet_input_incidence", in.FacetInput)
	}
	w.indexLists("facet_adjacency", in.FacetAdjacency)
}

func (w *writer) indexLists(key string, lists [][]int) {
	w.list(key, len(lists), func(i int) { w.indices(lists[i]) })
}

// indices counts from 1.
func (w *writer) indices(list []int) {
	w.String("[")
	for k, index := range list {
		if k > 0 {
			w.String(",")
		}
		w.Int(index + 1)
	}
	w.String("]")
}

func (w *writer) measure(m *model.Measure) {
	if m == nil {
		return
	}
	w.key("affine_dimension")
	w.Int(m.Dimension)
	w.key("volume")
	if m.Infinite {
		w.String(`"inf"`)
	} else {
		w.String(quoteNumber(m.Volume))
	}
	if m.Centroid != nil {
		w.key("relative_volume")
		w.String(quoteNumber(m.RelativeVolume))
		w.key("centroid")
		w.vector(m.Centroid)
	}
}
