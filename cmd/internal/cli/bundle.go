package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/exactvlp/exactvlp/cmd/internal/bundle"
	"github.com/exactvlp/exactvlp/model"
)

func checkBundleFolder(path string) error {
	if path == "-" {
		return errors.New("--bundle needs a folder")
	}
	return bundle.CheckFolder(path)
}

func (a *app) writeBundle(j *job, result *model.Result) error {
	contents := bundle.Contents{
		Problem: j.input.Problem, Certificate: result.Certificate, Derivation: a.derivation, Version: version(), Warn: a.warn,
		Tables: a.latexOptions(j.path), Solution: a.solution,
		Dialect: a.readingOptions(j.path).Dialect, Limits: a.unrecordedLimits(j.path),
	}
	if isFile(j.path) && a.derivation == "" && len(a.overrides) == 0 {
		contents.Source = j.path
	}
	err := a.longCall(func(ctx context.Context) error {
		contents.Verifying = a.verifyOptions()
		return bundle.Write(ctx, a.bundle, contents)
	})
	switch {
	case isStop(err):
		a.say("exactvlp: stopped early; no bundle is written")
		return exitStopped
	case errors.Is(err, bundle.ErrRejected):
		a.say(fmt.Sprintf("exactvlp: no bundle is written: %v", err))
		return exitRejected
	}
	return err
}
