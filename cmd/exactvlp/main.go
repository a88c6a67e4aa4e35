// Command exactvlp solves vector linear programs and polyhedral projections in
// exact arithmetic, and verifies their certificates. Run "exactvlp help".
package main

import (
	"os"

	"github.com/exactvlp/exactvlp/internal/cli"
)

func main() {
	os.Exit(cli.Main(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}
