package dd_test

import (
	"context"
	"fmt"
	"log"

	"github.com/exactvlp/exactvlp/dd"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// The set y ≥ 0, 2y₁ + 3y₂ ≥ 1.
func ExampleConvert() {
	given := &model.Polyhedron{Dim: 2, Inequalities: rat.IntMatrix([][]int64{{0, 1, 0}, {0, 0, 1}, {-1, 2, 3}})}
	p, err := dd.Convert(context.Background(), given, model.ByInequalities)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(p.Vertices, p.Rays)
	// Output: [(0, 1/3) (1/2, 0)] [(0, 1) (1, 0)]
}

func ExampleCone() {
	cone := dd.NewCone(2, 1)
	for _, row := range rat.IntMatrix([][]int64{{1, 0}, {0, 1}, {1, -2}}) {
		created, err := cone.Add(context.Background(), row.Primitive())
		if err != nil {
			log.Fatal(err)
		}
		ray, _ := cone.Vector(created[0])
		fmt.Println(row, "brings the ray", ray)
	}
	// Output:
	// (1, 0) brings the ray (1, 0)
	// (0, 1) brings the ray (0, 1)
	// (1, -2) brings the ray (2, 1)
}
