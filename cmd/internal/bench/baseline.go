package main

import "slices"

// againstBaseline returns the suite in which the only rival of each run is the
// same run of another version of exactvlp. The targets that are about other rivals go.
func (b *bench) againstBaseline(s suite) suite {
	instances := s.instances
	if s.targets = slices.DeleteFunc(slices.Clone(s.targets), func(g target) bool { return !g.withBaseline }); len(s.targets) == 0 {
		s.about = "The ratio is to the baseline."
	}
	s.instances = func() (list []*instance) {
		for _, in := range instances() {
			lead := in.leader()
			if b.threads > 0 {
				lead.args = withThreads(lead.args, b.threads)
			}
			baseline := lead
			if in.forBaseline != nil {
				baseline = *in.forBaseline
				baseline.args = withThreads(baseline.args, max(b.threads, 1))
			}
			baseline.name, baseline.program = "baseline", b.baseline
			if !in.approximate() && in.forBaseline == nil {
				baseline.judge = sameImage
			}
			list = append(list, in.variation("", lead, baseline))
		}
		return list
	}
	return s
}
