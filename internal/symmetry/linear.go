package symmetry

import (
	"context"
	"math/big"
	"slices"

	"github.com/exactvlp/exactvlp/internal/group"
	"github.com/exactvlp/exactvlp/rat"
)

// The permutations of some vectors that come from linear maps. With Q the sum of their
// squares vvᵀ, these are the ones that keep every product uᵀQ⁻¹v (Bremner, Dutour
// Sikirić and Schürmann, 2009, section 3). The products, modulo a prime, colour the edges
// of a complete graph, which is never stored.

// A linear is a list of vectors, taken modulo a subspace.
type linear struct {
	vectors     rat.Matrix
	basis       []int      // some of the vectors, which span the others
	rest        rat.Matrix // completes those to a basis of the space; it begins with the subspace
	dual        rat.Matrix // row k gives the coordinate of a vector on element k of that basis
	coordinates rat.Matrix // of each vector, on the first part of the basis

	prime           uint64
	residues, polar [][]uint64 // the coordinates, and Q⁻¹ times them
}

func newLinear(ctx context.Context, vectors, subspace rat.Matrix) (*linear, error) {
	size := len(vectors[0])
	l, free := &linear{vectors: vectors}, make(rat.Matrix, size)
	for j := range free {
		free[j] = rat.Unit(size, j)
	}
	// Gauss-Jordan: the free rows are 0 on the basis so far, and each bound row on all but its own element.
	var bound rat.Matrix
	take := func(v rat.Vec) bool {
		k := slices.IndexFunc(free, func(row rat.Vec) bool { return !row.Dot(v).IsZero() })
		if k < 0 || ctx.Err() != nil {
			return false
		}
		own := free[k].Scale(free[k].Dot(v).Inv())
		free = slices.Delete(free, k, k+1)
		for _, rows := range [...]rat.Matrix{free, bound} {
			for i, row := range rows {
				if value := row.Dot(v); !value.IsZero() && ctx.Err() == nil {
					rows[i] = row.AddScaled(value.Neg(), own)
				}
			}
		}
		bound = append(bound, own)
		return true
	}
	for _, v := range subspace {
		if take(v) {
			l.rest = append(l.rest, v)
		}
	}
	flats := len(bound)
	// The last vector goes first. Of inequalities it is the trivial one, which a map must keep exactly.
	for k := range vectors {
		if i := (k + len(vectors) - 1) % len(vectors); take(vectors[i]) {
			l.basis = append(l.basis, i)
		}
	}
	for j := range size {
		if take(rat.Unit(size, j)) {
			l.rest = append(l.rest, rat.Unit(size, j))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	end := flats + len(l.basis)
	l.dual = slices.Concat(bound[flats:end], bound[:flats], bound[end:])
	for i := 0; i < len(vectors) && ctx.Err() == nil; i++ {
		l.coordinates = append(l.coordinates, l.dual[:len(l.basis)].Apply(vectors[i]))
	}
	return l, ctx.Err()
}

// automorphisms returns generators of the permutations that also keep the kinds of the vectors.
func (l *linear) automorphisms(ctx context.Context, kinds []uint64) ([]group.Perm, error) {
	for l.prime = 1<<31 - 1; ctx.Err() == nil; l.prime -= 2 {
		if big.NewInt(int64(l.prime)).ProbablyPrime(0) && l.reduce(ctx) {
			found := generators(ctx, l, l.refine(ctx, kinds, -1), len(kinds))
			return found, ctx.Err()
		}
	}
	return nil, ctx.Err()
}

// reduce computes the residues. It reports false if the prime divides a denominator or det Q.
func (l *linear) reduce(ctx context.Context) bool {
	k, p := len(l.basis), l.prime
	l.residues, l.polar = make([][]uint64, len(l.vectors)), make([][]uint64, len(l.vectors))
	system := make([][]uint64, k) // Q beside the identity
	for a := range system {
		system[a] = make([]uint64, 2*k)
		system[a][k+a] = 1
	}
	for i, v := range l.coordinates {
		l.residues[i] = make([]uint64, k)
		for a, x := range v {
			den := l.residue(x.Denom())
			if den == 0 || ctx.Err() != nil {
				return false
			}
			l.residues[i][a] = l.residue(x.Num()) * l.inverse(den) % p
		}
		for a, x := range l.residues[i] {
			l.addMultiple(system[a], x, l.residues[i])
		}
	}
	if !l.eliminate(system) {
		return false
	}
	for i, v := range l.residues {
		l.polar[i] = make([]uint64, k)
		for a, x := range v {
			l.addMultiple(l.polar[i], x, system[a][k:])
		}
	}
	return true
}

// eliminate turns the left square of some rows into the identity, if it is regular.
func (l *linear) eliminate(rows [][]uint64) bool {
	for a := range rows {
		k := slices.IndexFunc(rows[a:], func(row []uint64) bool { return row[a] != 0 })
		if k < 0 {
			return false
		}
		pivot := make([]uint64, len(rows[a]))
		l.addMultiple(pivot, l.inverse(rows[a+k][a]), rows[a+k])
		rows[a+k] = rows[a]
		rows[a] = pivot
		for b, row := range rows {
			if b != a {
				l.addMultiple(row, (l.prime-row[a])%l.prime, pivot)
			}
		}
	}
	return true
}

func (l *linear) addMultiple(sum []uint64, factor uint64, v []uint64) {
	for j := 0; j < len(v) && factor != 0; j++ {
		sum[j] = (sum[j] + factor*v[j]) % l.prime
	}
}

func (l *linear) residue(n *big.Int) uint64 {
	return new(big.Int).Mod(n, big.NewInt(int64(l.prime))).Uint64()
}

func (l *linear) inverse(x uint64) uint64 {
	if x == 1 {
		return 1
	}
	return new(big.Int).ModInverse(big.NewInt(int64(x)), big.NewInt(int64(l.prime))).Uint64()
}

func (l *linear) product(i, j int) (sum uint64) {
	for a, x := range l.polar[i] {
		if sum += x * l.residues[j][a]; sum >= 1<<63 {
			sum %= l.prime
		}
	}
	return sum % l.prime
}

// refine implements graph. Each vertex takes on the colour of its edge to v, or at first of its loop.
func (l *linear) refine(_ context.Context, colours []uint64, v int) []uint64 {
	finer := make([]uint64, len(colours))
	for w, colour := range colours {
		switch v {
		case -1:
			finer[w] = mix(colour, l.product(w, w))
		case w:
			finer[w] = mix(colour, l.prime)
		default:
			finer[w] = mix(colour, l.product(v, w))
		}
	}
	return finer
}

// accepts implements graph. It reports whether p keeps all linear relations.
func (l *linear) accepts(p group.Perm) bool {
	sums := make([]rat.Sum, len(l.basis))
	for i, v := range l.coordinates {
		for b, x := range v {
			if x.IsZero() {
				continue
			}
			for a, y := range l.coordinates[p[l.basis[b]]] {
				sums[a].AddProduct(x, y)
			}
		}
		for a, x := range l.coordinates[p[i]] {
			if sums[a].AddProduct(x, rat.Int(-1)); sums[a].Sign() != 0 {
				return false
			}
			sums[a].Reset()
		}
	}
	return true
}

// matrix returns the map that permutes the vectors by p, and fixes the rest of the basis.
func (l *linear) matrix(p group.Perm) rat.Matrix {
	var images rat.Matrix
	for _, i := range l.basis {
		images = append(images, l.vectors[p[i]])
	}
	m := make(rat.Matrix, len(l.dual))
	for a := range m {
		m[a] = make(rat.Vec, len(m))
		for k, image := range slices.Concat(images, l.rest) {
			if !image[a].IsZero() {
				m[a] = m[a].AddScaled(image[a], l.dual[k])
			}
		}
	}
	return m
}
