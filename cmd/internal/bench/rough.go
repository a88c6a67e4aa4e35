package main

// The suite about approximations with many objectives.

import (
	"time"

	"github.com/exactvlp/exactvlp/model"
)

func roughSuite() suite {
	return suite{
		"rough", "Approximations against exact runs",
		"Problems with 6 or more objectives, where an approximation can have far more facets than the image. " +
			"A name ends in the value of `--eps`. The ratio is to the exact run.",
		time.Minute, roughRows, []target{largestRatio(2)},
	}
}

func roughRows() (list []*instance) {
	for _, exact := range []*instance{
		solving("10-12-882-a", fromCorpus("inner/10-12-882-a.vlp")),
		solving("22-22-88-a", fromCorpus("inner/22-22-88-a.vlp")),
		solving("random-dense-7-10-10", fromProblem(func() *model.Problem { return randomMOLP(shape{7, 10, 10, 100, 100}) })),
	} {
		for _, eps := range []string{"0.1", "0.001"} {
			near := *exact
			near.flags = []string{"--eps", eps}
			rival := ours("exact", exact, 1)
			list = append(list, near.variation("-"+eps, ours("exactvlp", &near, 1), rival))
		}
	}
	return list
}
