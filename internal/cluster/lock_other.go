//go:build !windows && (!unix || aix || solaris)

package cluster

import (
	"errors"
	"os"
)

func openLocked(string) (*os.File, error) { return nil, errors.ErrUnsupported }
