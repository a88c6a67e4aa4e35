package main

// The suite about runs that are spread over jobs.

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"time"
)

func clusterSuite() suite {
	records := make(map[string]record)
	simulated := func(cores int, most float64) target {
		return target{
			title: fmt.Sprintf("largest simulated time on %d cores, over the ideal", cores), combine: largest, most: most,
			figure: func(t *trial) span {
				if records[t.name] == nil {
					return unknown()
				}
				ratio := 1 / records[t.name].efficiency(cores, 0)
				return span{ratio, ratio}
			},
		}
	}
	return suite{
		"cluster", "Two jobs against one",
		"Adjacency decomposition with `--cluster local`. A ratio of 0.588 is 1.7 times faster. The simulation takes the tasks " +
			"of the run with two jobs, counts the coordinator's merging, and has no queue; 1.43 times the ideal is an efficiency of 70%.",
		20 * time.Minute, func() []*instance { return clusterRuns(records) },
		[]target{
			largestRatio(1 / 1.7),
			{title: "largest CPU time of two jobs, over that of one process", figure: cpuOverOneProcess, combine: largest, most: 1.3},
			simulated(64, 0), simulated(1024, 0),
		},
	}
}

const oneProcess = "one process"

// clusterRuns returns instances that put the record of their tasks into records.
func clusterRuns(records map[string]record) (list []*instance) {
	for _, name := range []string{"inner-22-8-25-a", "inner-22-42-221-a", "inner-10-23-2829-a"} {
		in := solving(name, fromCorpus("fields/"+name+".vlp"), "--algorithm", "adjacency")
		jobs := func(title string, n int) contender {
			return rerun(title, in, "--cluster", "local", "--work", "work", "--jobs", strconv.Itoa(n))
		}
		alone := rerun(oneProcess, in)
		alone.aside = true
		alone.judge = func(ctx context.Context, e *evidence, file string) verdict {
			r, err := readRecord(filepath.Join(filepath.Dir(e.problem), "work", "walk", "tasks.tsv"))
			if err != nil {
				return cannotTell(err)
			}
			records[name+"-jobs"] = r
			return sameBytes(ctx, e, file)
		}
		list = append(list, in.variation("-jobs", jobs("two jobs", 2), jobs("one job", 1), alone))
	}
	return list
}

func cpuOverOneProcess(t *trial) span {
	k := slices.IndexFunc(t.rivals, func(e *entry) bool { return e.name == oneProcess })
	if k < 0 {
		return unknown()
	}
	return t.lead.need(cpuSeconds).over(t.rivals[k].need(cpuSeconds))
}
