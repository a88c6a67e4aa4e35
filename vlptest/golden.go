package vlptest

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/vlpjson"
	"github.com/exactvlp/exactvlp/internal/atomicfile"
	"github.com/exactvlp/exactvlp/model"
)

// updateVariable is in the environment because a flag could collide with one of
// the caller's, and would be refused by the other packages of "go test ./...".
const updateVariable = "VLPTEST_UPDATE"

// Golden asserts that got is the same set as the image in a file, in the sense
// of [EqualPolyhedra]. The file is JSON, as "exactvlp solve -o FILE.json" writes it.
//
// With VLPTEST_UPDATE=1 in the environment, Golden instead writes the canonical
// form of got to the file, atomically, and creates its folder if need be.
func Golden(t TestingT, path string, got *model.Polyhedron) bool {
	t.Helper()
	if value := os.Getenv(updateVariable); value != "" {
		update, err := strconv.ParseBool(value)
		if err != nil {
			return fail(t, "%s is %q, but must be 1 or 0", updateVariable, value)
		}
		if update {
			err := writeGolden(path, got)
			return err == nil || fail(t, "cannot update %s: %v", path, err)
		}
	}
	want, err := readGolden(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fail(t, "there is no golden file %s; %s=1 creates it", path, updateVariable)
	}
	if err != nil {
		return fail(t, "cannot use the golden file: %v", err)
	}
	return equalSets(t, fmt.Sprintf("the polyhedron differs from %s; %s=1 accepts it", path, updateVariable), want, got)
}

func readGolden(path string) (*model.Polyhedron, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	result, err := vlpjson.ReadResult(f, format.Options{Name: path})
	switch {
	case err != nil:
		return nil, err
	case result.Status == model.Infeasible:
		return nil, nil
	case result.Image == nil || result.Status == model.Approximate:
		return nil, fmt.Errorf("%s has the status %s, and no exact image", path, result.Status)
	}
	return result.Image, nil
}

func writeGolden(path string, p *model.Polyhedron) error {
	image, err := canonical(p)
	if err != nil {
		return err
	}
	result := &model.Result{Status: model.Solved, Image: image}
	if image == nil {
		result.Status = model.Infeasible
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	return atomicfile.Write(path, func(w io.Writer) error { return vlpjson.WriteResult(w, result) })
}
