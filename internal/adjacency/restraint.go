package adjacency

// Whoever takes one task at a time always gets the lightest work, and often finishes before the
// heavy facets have their turn. Whoever draws thousands of tasks at once would get all that is
// open, the heavy facets too, and their faces in turn: many times the work, most of it in vain. A
// restrained walk lets each level have only as much under way as its progress so far justifies.

// Restrain makes [Walk.Next] wait for outcomes before it hands out work that they may spare.
func (w *Walk) Restrain() { w.isRestrained = true }

// mostSplit returns how many split facets may be worked on at once.
func (l *level) mostSplit() int { return 1 + l.closedSplit/2 }

// mustWaitForSplit reports whether so many lighter split facets come before f that it must wait.
func (l *level) mustWaitForSplit(f *facet) bool {
	return l.walk.isRestrained && l.splitUpTo(f) >= l.mostSplit()
}

// splitUpTo counts the needed split facets that come before f, or all of them if f is nil.
func (l *level) splitUpTo(f *facet) (count int) {
	for _, g := range l.split {
		if f != nil && (g == f || g.Items > f.Items) {
			break
		}
		if g.isNeeded {
			count++
		}
	}
	return count
}

// mustWait reports whether the lightest open facet must wait. Those that are being expanded are
// at most half as many as the closed ones, and the lighter half of the rest. They are far fewer
// where the cone grows, since a facet that gains an item meanwhile must be expanded again.
func (l *level) mustWait(f *facet) bool {
	if !l.walk.isRestrained {
		return false
	}
	expanding := l.needed - len(l.queue) - l.splitUpTo(nil)
	share := 2
	if l.parent == nil && l.walk.options.Found != nil {
		share = 12
	}
	return expanding > min(l.closed/share, l.needed/2) || l.mustWaitForSplit(f)
}
