package cli

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/format/auto"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/model"
)

// refereeFlags are the flags that verify and check share.
type refereeFlags struct {
	strict, project bool
	given           func(flag string) bool
}

// addRefereeFlags adds the flags that say what the subject is about.
func (a *app) addRefereeFlags(cmd *cobra.Command, subject string) {
	cmd.Flags().BoolVar(&a.strict, "strict", false, "reject a certificate that is approximate, or reads FILE otherwise than these flags say")
	cmd.Flags().BoolVar(&a.project, "project", false, subject+" is about P[S], without the ordering cone")
	a.addProjectionFlags(cmd, subject+" is about the projection onto")
}

// A question is a problem, and what the command line asks about it.
type question struct {
	input       *auto.Input
	asked       model.Reading
	certificate *model.Certificate // may be nil
}

// mismatch is empty unless the certificate is about something else than was asked.
func (q question) mismatch() string {
	if q.certificate == nil {
		return ""
	}
	return q.certificate.Reading.Mismatch(q.input.Problem, q.asked)
}

// readQuestion reads the certificate, if one is named, and then the problem in the
// way that the certificate records. Unless the check is strict, the certificate
// answers for the flags that are not given, and must not contradict the others. A
// file's "project" line counts as a flag if the check is strict or the command is check.
func (a *app) readQuestion(problemPath, certificatePath string, forCheck bool) (q question, err error) {
	relax, fractions := a.relax, a.fractions
	if certificatePath != "" {
		if q.certificate, err = a.readCertificate(certificatePath); err != nil {
			return q, err
		}
		a.relax, a.fractions = q.certificate.Reading.Relax, q.certificate.Reading.Fractions
	}
	if q.input, err = a.readProblem(problemPath); err != nil {
		return q, err
	}
	if forCheck && q.certificate != nil && q.certificate.Digest != q.input.Problem.Digest() { // verify says it in its report
		a.warn(displayName(certificatePath) + " is about another problem: " + a.whyDigestsDiffer(q.certificate))
	}
	byLine := !a.selects() && q.input.CDD != nil && q.input.CDD.Keep != nil && (a.strict || forCheck || a.project)
	if a.project || a.selects() || byLine {
		if q.asked, err = a.chosenProjection(problemPath, q.input); err != nil {
			return q, err
		}
	} else if q.certificate != nil && !a.strict {
		q.asked = q.certificate.Reading
	}
	if !a.strict && !a.given("relax") {
		relax = a.relax
	}
	if !a.strict && !a.given("fractions") {
		fractions = a.fractions
	}
	q.asked.Relax, q.asked.Fractions = relax, fractions
	mismatch := q.mismatch()
	if mismatch == "" {
		return q, nil
	}
	if byLine {
		a.warn(displayName(problemPath) + ` has a "project" line, which only --keep and --eliminate override`)
	}
	if a.strict {
		return q, nil // the report says it
	}
	return q, fmt.Errorf("%s: the certificate %s", displayName(certificatePath), mismatch)
}

// unrecordedLimits returns a phrase for each reading flag that limits a verdict,
// and that a certificate does not record.
func (a *app) unrecordedLimits(path string) (phrases []string) {
	if dialect := a.readingOptions(path).Dialect; dialect != "" {
		phrases = append(phrases, "with the file read in the dialect "+string(dialect))
	}
	if len(a.overrides) > 0 {
		phrases = append(phrases, a.overridden())
	}
	return phrases
}

func (a *app) readCertificate(path string) (*model.Certificate, error) {
	file, err := a.open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return longResult(a, func(ctx context.Context) (*model.Certificate, error) {
		return cert.ReadContext(ctx, a.keepForJobs(file), a.readingOptions(path))
	})
}
