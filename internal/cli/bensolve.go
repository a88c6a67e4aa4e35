package cli

import (
	"errors"

	"github.com/exactvlp/exactvlp/model"
)

func (a *app) writeBensolve(*job, *model.Result) error { return errors.ErrUnsupported }
