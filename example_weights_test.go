package exactvlp_test

import (
	"context"
	"fmt"

	"github.com/exactvlp/exactvlp"
	"github.com/exactvlp/exactvlp/model"
	"github.com/exactvlp/exactvlp/rat"
)

// Minimise x and y, with x + 2y ≥ 2 and x, y ≥ 0.
func ExampleTradeOffs() {
	ctx := context.Background()
	problem, _ := model.NewProblem(rat.IntMatrix([][]int64{{1, 0}, {0, 1}}), rat.IntMatrix([][]int64{{1, 2}, {1, 0}, {0, 1}}), rat.Ints(2, 0, 0))
	result, _ := exactvlp.Solve(ctx, problem, exactvlp.Options{})
	tradeOffs, _ := exactvlp.TradeOffs(ctx, problem, result, exactvlp.Options{})
	for v, region := range tradeOffs.Regions {
		fmt.Println(result.Image.Vertices[v], "is optimal between", region.Corners[0], "and", region.Corners[1])
	}
	fmt.Println("rate:", tradeOffs.Faces[0].Rate)
	// Output:
	// (0, 1) is optimal between (1/3, 2/3) and (1, 0)
	// (2, 0) is optimal between (1/3, 2/3) and (0, 1)
	// rate: -1/2
}
