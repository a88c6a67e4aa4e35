package benson

import "golang.org/x/sync/errgroup"

// partLength is how many witnesses a goroutine decodes at a time.
const partLength = 256

// inParts calls work on ranges that make up [0, count), on all threads.
func (s *Solver) inParts(count int, work func(lo, hi int) error) error {
	if s.options.Threads == 1 || count <= partLength {
		return work(0, count)
	}
	var group errgroup.Group
	group.SetLimit(s.options.Threads)
	length := max(partLength, count/(16*s.options.Threads))
	for lo := 0; lo < count; lo += length {
		group.Go(func() error { return work(lo, min(lo+length, count)) })
	}
	return group.Wait()
}
