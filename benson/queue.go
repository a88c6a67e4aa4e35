package benson

import (
	"os"

	"github.com/exactvlp/exactvlp/dd"
)

// A queue holds the rays that are yet to be asked about.
type queue struct {
	rays []dd.Ray
	seed uint64
}

var order = os.Getenv("ORDER")

func (q *queue) len() int { return len(q.rays) }

func (q *queue) push(rays ...dd.Ray) { q.rays = append(q.rays, rays...) }

func (q *queue) pop(worker int) dd.Ray {
	n := len(q.rays)
	switch order {
	case "lifo":
		ray := q.rays[n-1]
		q.rays = q.rays[:n-1]
		return ray
	case "random":
		q.seed = q.seed*6364136223846793005 + 1442695040888963407
		k := int(q.seed>>33) % n
		q.rays[0], q.rays[k] = q.rays[k], q.rays[0]
	}
	ray := q.rays[0]
	q.rays = q.rays[1:]
	return ray
}
