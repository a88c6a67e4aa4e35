package cluster

// Every file of a run's state has the layout
//
//	exactvlp work <version>
//	<the content><SHA-256 of all that precedes it: 32 bytes>
//
// and takes its place by a rename, so a reader finds it whole, damaged or not at all.

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"sync"

	"github.com/exactvlp/exactvlp/internal/atomicfile"
)

const magic, version = "exactvlp work ", "1"

var (
	errDamaged = errors.New("the file is damaged")
	errVersion = errors.New("the file has another format version")
)

func writeFile(path string, content []byte) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		sum := sha256.New()
		if _, err := io.Copy(io.MultiWriter(w, sum), io.MultiReader(bytes.NewBufferString(magic+version+"\n"), bytes.NewReader(content))); err != nil {
			return err
		}
		_, err := w.Write(sum.Sum(nil))
		return err
	})
}

func readFile(path string) ([]byte, error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	content, err := unseal(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return content, nil
}

func unseal(data []byte) ([]byte, error) {
	end := max(0, len(data)-sha256.Size)
	header, content, _ := bytes.Cut(data[:end], []byte("\n"))
	found, isOurs := bytes.CutPrefix(header, []byte(magic))
	if sum := sha256.Sum256(data[:end]); !isOurs || !bytes.Equal(sum[:], data[end:]) {
		return nil, errDamaged
	}
	if string(found) != version {
		return nil, fmt.Errorf("%w: it has %.10q, and this release reads %s", errVersion, found, version)
	}
	return content, nil
}

// Encode returns a value as a gob.
func Encode[T any](value T) ([]byte, error) {
	var data bytes.Buffer
	err := gob.NewEncoder(&data).Encode(value)
	return data.Bytes(), err
}

// Decode reverses [Encode].
func Decode[T any](data []byte) (value T, err error) {
	err = gob.NewDecoder(bytes.NewReader(data)).Decode(&value)
	return value, err
}

func writeValue[T any](path string, value T) error {
	data, err := Encode(value)
	if err != nil {
		return err
	}
	return writeFile(path, data)
}

func readValue[T any](path string) (value T, err error) {
	data, err := readFile(path)
	if err != nil {
		return value, err
	}
	return Decode[T](data)
}

// Digest returns a short name for some content.
func Digest(content []byte) string {
	sum := sha256.Sum256(content)
	return fmt.Sprintf("%x", sum[:12])
}

// Program tells this executable from other builds. An outcome may depend on choices that
// differ between them, such as which image of a set is the canonical one.
var Program = sync.OnceValues(func() (string, error) {
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	sum := crc32.New(crc32.MakeTable(crc32.Castagnoli)) // every job pays for it, and nobody forges it
	size, err := io.Copy(sum, file)
	return fmt.Sprintf("%d-%08x", size, sum.Sum32()), err
})
