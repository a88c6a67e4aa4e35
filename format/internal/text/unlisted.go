package text

import (
	"errors"

	"github.com/exactvlp/exactvlp/model"
)

// Unlisted returns an error if r has orbits or counts in place of its image, which then
// must not be taken for the empty set.
func Unlisted(r *model.Result) error {
	switch {
	case r.Image != nil || r.Status == model.Infeasible:
		return nil
	case r.Orbits != nil:
		return errors.New("this result has only one member of each orbit, and not the whole image: compute it with --expand")
	case r.Counts != nil:
		return errors.New("this result has only counts, and not the image")
	}
	return nil
}
