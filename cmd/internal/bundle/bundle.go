// Package bundle writes the supplementary files of a paper: a problem, its
// certificate, and the tables and figures of the answer.
//
// The problem and the certificate are written first, read back and verified.
// Everything else is made from the certificate that was read back, so the bundle
// states nothing that its own two files do not prove.
package bundle

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/format/latex"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/verify"
)

// ErrRejected reports a certificate that does not prove its answer.
var ErrRejected = errors.New("the checker rejects the certificate")

const (
	certificateName = "certificate.cert"
	checksumsName   = "SHA256SUMS"
	readmeName      = "README.txt"
)

// Contents says what goes into a bundle.
type Contents struct {
	Problem     *model.Problem // as it was read, before any projection
	Source      string         // the file that the problem was read from, or ""
	Derivation  string         // the command that built the problem from other files, or ""
	Certificate *model.Certificate

	// The certificate does not record the dialect in which Source was read. Limits
	// says it for the checker's report.
	Dialect format.Dialect
	Limits  []string

	Tables   latex.WriteOptions // without the names; the figures round as the tables do
	Solution bool               // the tables hold it, however large

	Version   string // of the program
	Verifying verify.Options
	Warn      func(string)
}

// Write writes a whole bundle to a folder that [CheckFolder] accepts, or nothing.
func Write(ctx context.Context, path string, c Contents) error {
	s, err := newStage(path)
	if err != nil {
		return err
	}
	s.limit = func(w io.Writer) io.Writer { return format.LimitWriter(ctx, w, c.Verifying.Threads) }
	if err := fill(ctx, s, c); err != nil {
		return errors.Join(err, s.discard())
	}
	return s.publish()
}

// fill adds the files. Each that is added before the README is listed there, and has a checksum.
func fill(ctx context.Context, s *stage, c Contents) error {
	problemName, input, err := addProblem(s, c)
	if err != nil {
		return err
	}
	certificate, err := addCertificate(ctx, s, c.Certificate, c.Verifying.Threads)
	if err != nil {
		return err
	}
	problem, o := input.Problem, c.Verifying
	o.Strict, o.Reading = certificate.Status != model.Approximate, c.Certificate.Reading
	report, err := verify.Certificate(ctx, problem, certificate, o)
	if err != nil {
		return err
	}
	if !report.Verified {
		return fmt.Errorf("%w\n%v", ErrRejected, report)
	}
	report.Limits = append(report.Limits, c.Limits...)
	result, err := provedResult(ctx, problem, certificate, o)
	if err != nil {
		return err
	}
	if err := addAnswer(ctx, s, c, certificate.Reading, result); err != nil {
		return err
	}
	if err := addChecker(s, problem); err != nil {
		return err
	}
	text := readme{c, problemName, input, report, result, s.files}.String()
	if err := s.add(readmeName, "", func(w io.Writer) error { _, err := io.WriteString(w, text); return err }); err != nil {
		return err
	}
	return s.add(checksumsName, "", s.writeChecksums)
}

// addCertificate writes c, and returns what a reader of the bundle will get.
func addCertificate(ctx context.Context, s *stage, c *model.Certificate, threads int) (*model.Certificate, error) {
	if err := s.add(certificateName, "the answer with its proof", func(w io.Writer) error { return cert.Write(w, c) }); err != nil {
		return nil, err
	}
	file, err := os.Open(s.file(certificateName))
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return cert.ReadContext(ctx, file, format.Options{Name: certificateName, Threads: threads})
}
