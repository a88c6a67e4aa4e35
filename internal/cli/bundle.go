package cli

import (
	"errors"
	"io"

	"github.com/exactvlp/exactvlp/model"
)

func (a *app) writeLatex(io.Writer, *job, *model.Result) error { return errors.ErrUnsupported }

func (a *app) writeBundle(*job, *model.Result) error { return errors.ErrUnsupported }

func checkBundleFolder(string) error { return errors.ErrUnsupported }
