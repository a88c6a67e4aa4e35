//go:build unix && !aix && !solaris

package cluster

import (
	"errors"
	"os"
	"syscall"
)

// openLocked opens a file, which it may create, and locks it. The lock lasts until the file is
// closed in this process and in all that inherit it, so it never outlives them.
func openLocked(path string) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	switch err = syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); {
	case err == nil:
		return file, nil
	case errors.Is(err, syscall.EWOULDBLOCK):
		err = errLocked
	case errors.Is(err, syscall.ENOLCK):
		err = errors.ErrUnsupported
	}
	return nil, errors.Join(&os.PathError{Op: "lock", Path: path, Err: err}, file.Close())
}
