package main

// A run that gives no answer still bounds the time that one takes. So every
// figure is a span that contains the true value, and the arithmetic on spans
// keeps that true. A target is met or missed only if the whole span says so.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A span is the interval [lo, hi] of non-negative numbers; hi may be infinite.
type span struct{ lo, hi float64 }

func unknown() span { return span{0, math.Inf(1)} }

func (s span) over(t span) span {
	if t.lo == 0 {
		return span{s.lo / max(t.hi, math.SmallestNonzeroFloat64), math.Inf(1)}
	}
	return span{s.lo / t.hi, s.hi / t.lo}
}

func (s span) String() string {
	switch {
	case s == unknown():
		return "–"
	case s.lo == s.hi:
		return significant(s.lo)
	case s.lo == 0:
		return "< " + significant(s.hi)
	case math.IsInf(s.hi, 1):
		return "> " + significant(s.lo)
	}
	return significant(s.lo) + " to " + significant(s.hi)
}

// significant returns x to three digits, without an exponent.
func significant(x float64) string {
	decimals := 0
	if x > 0 {
		decimals = max(0, 2-int(math.Floor(math.Log10(x/0.9995)))) // 9.996 rounds to 10.0
	}
	return strconv.FormatFloat(x, 'f', decimals, 64)
}

func largest(spans []span) (s span) {
	for _, t := range spans {
		s = span{max(s.lo, t.lo), max(s.hi, t.hi)}
	}
	return s
}

func geometricMean(spans []span) span {
	var lo, hi float64
	for _, t := range spans {
		lo, hi = lo+math.Log(t.lo), hi+math.Log(t.hi)
	}
	n := float64(len(spans))
	return span{math.Exp(lo / n), math.Exp(hi / n)}
}

// A gauge reads one quantity off a run.
type gauge func(timing) float64

// seconds reads the clock that counts.
func seconds(t timing) float64 {
	if t.byCPU {
		return t.CPU.Seconds()
	}
	return t.Wall.Seconds()
}

func cpuSeconds(t timing) float64 { return t.CPU.Seconds() }
func peakMiB(t timing) float64    { return float64(t.Peak) / (1 << 20) }

// need returns how much of a quantity it takes to get an answer.
func (t timing) need(g gauge) span {
	if x := g(t); t.finished() && x > 0 {
		return span{x, x}
	}
	return span{g(t), math.Inf(1)}
}

// ratio compares exactvlp with the best rival that counts. A rival that failed
// gives a bound only if all did.
func (t *trial) ratio(g gauge) span {
	rivals := slices.DeleteFunc(slices.Clone(t.rivals), func(e *entry) bool { return e.aside })
	if slices.ContainsFunc(rivals, func(e *entry) bool { return e.Failure == "" }) {
		rivals = slices.DeleteFunc(rivals, func(e *entry) bool { return e.Failure != "" })
	}
	if len(rivals) == 0 {
		return unknown()
	}
	best := span{math.Inf(1), math.Inf(1)}
	for _, e := range rivals {
		need := e.need(g)
		best = span{min(best.lo, need.lo), min(best.hi, need.hi)}
	}
	return t.lead.need(g).over(best)
}

// verifyShare returns the time of verifying over twice that of solving plus a second.
func (t *trial) verifyShare() span {
	if t.verify == nil {
		return unknown()
	}
	solving := t.lead.timing
	if t.onlyIfLong != nil {
		solving = t.rivals[0].timing // the lead had two threads
	}
	allowed := 2*seconds(solving) + 1
	return t.verify.need(seconds).over(span{allowed, allowed})
}

// A target is a figure that sums up the rows of a table.
type target struct {
	title   string
	prefix  string // of the names of the instances that count
	figure  func(*trial) span
	combine func([]span) span
	most    float64 // 0 if the figure is only reported

	withBaseline bool // it still counts when the rival is a baseline
}

func timeRatio(t *trial) span { return t.ratio(seconds) }

func meanRatio(most float64) target {
	return target{title: "geometric mean of the ratios", figure: timeRatio, combine: geometricMean, most: most}
}

func largestRatio(most float64) target {
	return target{title: "largest ratio", figure: timeRatio, combine: largest, most: most}
}

func largestPeak(most float64) target {
	return target{title: "peak memory in MiB", figure: func(t *trial) span { return t.lead.need(peakMiB) }, combine: largest, most: most}
}

func largestPeakRatio(most float64) target {
	return target{title: "largest ratio of peak memory", figure: func(t *trial) span { return t.ratio(peakMiB) }, combine: largest, most: most}
}

func largestVerifyShare() target {
	return target{title: "largest verify / (2 × solve + 1 s)", figure: (*trial).verifyShare, combine: largest, most: 1}
}

func (g target) on(prefix string) target {
	g.title, g.prefix = g.title+", "+prefix, prefix
	return g
}

func (g target) ofBaseline() target {
	g.withBaseline = true
	return g
}

// row returns the title, value, target and verdict, or nil if there is no value.
func (g target) row(trials []*trial) []string {
	var spans []span
	for _, t := range trials {
		if strings.HasPrefix(t.name, g.prefix) {
			spans = append(spans, g.figure(t))
		}
	}
	if !slices.ContainsFunc(spans, func(s span) bool { return s != unknown() }) {
		return nil
	}
	value := g.combine(spans)
	if g.most == 0 {
		return []string{g.title, value.String(), "", ""}
	}
	verdict := "undecided"
	if value.hi <= g.most {
		verdict = "met"
	} else if value.lo > g.most {
		verdict = "**missed**"
	}
	return []string{g.title, value.String(), fmt.Sprintf("at most %g", g.most), verdict}
}
