package cli

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/exactvlp/exactvlp/verify"
)

func (a *app) verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "verify FILE CERTIFICATE",
		Short: "Check a certificate, without trusting the solver",
		Long: `Check that CERTIFICATE proves its answer to the problem in FILE. The checker solves
no linear program and uses no floating point. It shares the file readers and the
exact arithmetic with the solver. Like the solver it uses the double description
method, in code of its own.

It exits with 0 if every claim is proved, and with 1 if one is rejected.

A certificate may be about a projection, the relaxation, decimals read as fractions,
or an approximation. The first line of the report then says so. A referee should add
--strict, which rejects an approximation, and all of the rest that the flags given
here do not ask for. A certificate does not record --dialect or --bound: give them
again, and the first line says that too.`,
		Example: `  exactvlp solve problem.vlp --certificate problem.cert
  exactvlp verify problem.vlp problem.cert --strict
  exactvlp verify model.lp shadow.cert --strict --relax --keep u,v
  exactvlp verify model.xml envelope.cert --strict --keep growth,acetate --bound oxygen=0`,
		Args: arguments("FILE", "CERTIFICATE"),
		RunE: func(cmd *cobra.Command, args []string) error {
			a.given = cmd.Flags().Changed
			return a.verify(args[0], args[1])
		},
	}
	a.addReadingFlags(cmd)
	a.addLimitFlags(cmd)
	a.addClusterFlags(cmd)
	a.addRefereeFlags(cmd, "CERTIFICATE")
	cmd.Flags().BoolVar(&a.json, "json", false, "print the report as JSON")
	return cmd
}

func (a *app) verify(problemPath, certificatePath string) error {
	if certificatePath == "" {
		return errors.New("the name of the certificate is empty")
	}
	q, err := a.readQuestion(problemPath, certificatePath, false)
	if err != nil {
		return err
	}
	var report *verify.Report
	err = a.longCall(func(ctx context.Context) (err error) {
		o := a.verifyOptions()
		o.Strict, o.Reading = a.strict, q.asked
		report, err = a.verifyCertificate(ctx, q, o)
		return err
	})
	if err != nil {
		return fmt.Errorf("%s: %w", displayName(problemPath), err)
	}
	for k, check := range report.Checks {
		if check.Claim == verify.Premises && report.Digest != q.certificate.Digest {
			report.Checks[k].Detail += "; " + a.whyDigestsDiffer(q.certificate)
		}
	}
	report.Limits = append(report.Limits, a.unrecordedLimits(problemPath)...)
	return a.printVerdict(report, report.Verified)
}

// verifyOptions returns the verifier's options for the flags. Call it inside longCall.
func (a *app) verifyOptions() verify.Options {
	return verify.Options{Threads: a.threads, Progress: a.display.Verifying}
}

// printVerdict prints a report, as JSON if asked, and gives the exit status.
func (a *app) printVerdict(report fmt.Stringer, accepted bool) error {
	err := a.writeTo(a.output, func(w io.Writer) error {
		if !a.json {
			_, err := fmt.Fprintln(w, report)
			return err
		}
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		encoder.SetEscapeHTML(false)
		return encoder.Encode(report)
	})
	if err == nil && !accepted {
		return exitRejected
	}
	return err
}
