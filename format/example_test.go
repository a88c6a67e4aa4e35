package format_test

import (
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/exactvlp/exactvlp/format"
)

func ExampleDecode() {
	r, err := format.Decode(strings.NewReader("c L\xf6hne\r\n"))
	if err != nil {
		log.Fatal(err)
	}
	text, err := io.ReadAll(r)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%q\n", text)
	// Output: "c Löhne\n"
}
