package cert_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/exactvlp/exactvlp/format"
	"github.com/exactvlp/exactvlp/format/cert"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

func ExampleWrite() {
	// x ≥ 1 and −2x ≥ 0 add up to 0 ≥ 1.
	p, err := model.NewProblem(rat.Matrix{rat.Ints(1)}, rat.Matrix{rat.Ints(1), rat.Ints(-2)}, rat.Ints(1, 0))
	if err != nil {
		log.Fatal(err)
	}
	c := &model.Certificate{Digest: p.Digest(), Status: model.Infeasible, Farkas: rat.Vec{rat.Int(1), rat.Frac(1, 2)}.Sparse()}
	if err := cert.Write(os.Stdout, c); err != nil {
		log.Fatal(err)
	}
	// Output:
	// exactvlp certificate 1
	// digest sha256:77d30e1305475a80bb8481cf50ef957b0cf390508575f5bd135f302485fc5539
	// status infeasible
	// farkas 1:1 2:1/2
	// end
}

func ExampleRead() {
	_, err := cert.Read(strings.NewReader("exactvlp certificate 1\n"), format.Options{Name: "cut.cert"})
	fmt.Println(err)
	// Output: cut.cert:1: the certificate is cut short: it has no digest record
}
