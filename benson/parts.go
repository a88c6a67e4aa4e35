package benson

import "golang.org/x/sync/errgroup"

// together runs independent tasks on all threads, and returns an error of theirs.
func (s *Solver) together(tasks ...func() error) error {
	var group errgroup.Group
	group.SetLimit(s.options.Threads)
	for _, task := range tasks {
		if s.options.Threads > 1 && len(tasks) > 1 {
			group.Go(task)
		} else if err := task(); err != nil {
			return err
		}
	}
	return group.Wait()
}

// inParts calls work on ranges that make up [0, count), on all threads.
func (s *Solver) inParts(count int, work func(lo, hi int) error) error {
	const leastLength = 256
	var tasks []func() error
	for lo, length := 0, max(leastLength, count/(16*s.options.Threads)); lo < count; lo += length {
		tasks = append(tasks, func() error { return work(lo, min(lo+length, count)) })
	}
	return s.together(tasks...)
}
