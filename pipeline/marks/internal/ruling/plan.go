package ruling

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/geometry"
)

// Plan is a set of cells, and which of them touch.
type Plan struct {
	Cells  []Quad
	Tables [][]int // cells that hang together, the largest table first
	near   [][]int
}

// NewPlan groups cells into tables.
func NewPlan(cells []Quad) *Plan {
	const touching = 0.2 // of a cell's shorter side
	plan := &Plan{Cells: cells, near: make([][]int, len(cells))}
	grown, bounds := make([]Quad, len(cells)), make([]image.Rectangle, len(cells))
	for i, cell := range cells {
		grown[i] = cell.Grown(touching * cell.Short())
		bounds[i] = grown[i].Bounds().Inset(-1)
		for k := range i {
			if !bounds[i].Overlaps(bounds[k]) {
				continue
			}
			if other := cells[k]; slices.ContainsFunc(other[:], grown[i].Contains) && slices.ContainsFunc(cell[:], grown[k].Contains) ||
				touchesAlongSide(cell, grown[k]) || touchesAlongSide(other, grown[i]) {
				plan.near[i], plan.near[k] = append(plan.near[i], k), append(plan.near[k], i)
			}
		}
	}
	reached := make([]bool, len(cells))
	for i := range cells {
		if !reached[i] {
			plan.Tables = append(plan.Tables, plan.spread([]int{i}, reached))
		}
	}
	slices.SortStableFunc(plan.Tables, func(a, b []int) int { return cmp.Compare(len(b), len(a)) })
	return plan
}

// touchesAlongSide is for a small cell that lies against the middle of a long one.
func touchesAlongSide(small, grown Quad) bool {
	return (grown.Contains(small[0]) || grown.Contains(small[2])) && (grown.Contains(small[1]) || grown.Contains(small[3])) &&
		2*small.Area() < grown.Area() && 5*small.Short() > grown.Short()
}

// spread returns the cells given and then all that hang from them, nearest first.
func (p *Plan) spread(queue []int, reached []bool) []int {
	for _, i := range queue {
		reached[i] = true
	}
	for next := 0; next < len(queue); next++ {
		for _, i := range p.near[queue[next]] {
			if !reached[i] {
				reached[i], queue = true, append(queue, i)
			}
		}
	}
	return queue
}

// Placed is a plan as it lies in a photo.
type Placed struct {
	Cells []Cell // in the plan's order

	plan    *Plan
	toPhoto geometry.Transform // as if the paper were flat
	done    []int
}

// Place finds every cell of a plan. It works outwards from the cells that are known, each new
// cell starting from where its neighbours turned out to be.
func (p *Photo) Place(plan *Plan, toPhoto geometry.Transform, known map[int]Quad) *Placed {
	placed := &Placed{Cells: make([]Cell, len(plan.Cells)), plan: plan, toPhoto: toPhoto}
	var loose [][]int
	for _, table := range plan.Tables {
		seeds := slices.DeleteFunc(slices.Clone(table), func(i int) bool { return known[i] == Quad{} })
		if len(seeds) == 0 {
			loose = append(loose, table)
			continue
		}
		for _, i := range seeds {
			placed.Cells[i] = p.snapKnown(known[i])
		}
		p.grow(placed, seeds)
		placed.done = append(placed.done, table...)
	}
	for _, table := range loose {
		p.searchAround(placed, table)
		placed.done = append(placed.done, table...)
	}
	p.adoptClosed(placed)
	p.reconcile(placed)
	return placed
}

// adoptClosed gives a cell whose rules were beyond reach the closed cell that lies in its place.
func (p *Photo) adoptClosed(placed *Placed) {
	for i, cell := range placed.Cells {
		if cell.Seen() {
			continue
		}
		inPlace := func(q Quad) bool {
			return q.Contains(cell.Centre()) && cell.Contains(q.Centre()) && alike(q.Area(), cell.Area())
		}
		if k := slices.IndexFunc(p.Closed, inPlace); k >= 0 {
			placed.Cells[i] = p.Snap(p.Closed[k].Upright(geometry.OntoQuad(cell.Quad).Inverse()))
		}
	}
}

// reconcile brings back a cell that writing has drawn off its rules, to where the cells that share
// its corners have them.
func (p *Photo) reconcile(placed *Placed) {
	const (
		sameCorner = 0.15 // of a cell's shorter side, within which two cells share a corner
		astray     = 0.06 // and past which a corner is off its rules
	)
	plan, before := placed.plan, slices.Clone(placed.Cells)
	for i, cell := range plan.Cells {
		agreed := before[i].Quad
		for k, corner := range cell {
			votes := []r2.Vec{agreed[k]}
			for _, other := range plan.near[i] {
				for n, shared := range plan.Cells[other] {
					if before[other].Seen() && Distance(shared, corner) < sameCorner*cell.Short() {
						votes = append(votes, before[other].Quad[n])
					}
				}
			}
			agreed[k] = medoid(votes)
		}
		if reach := astray * agreed.Short(); agreed.Gap(before[i].Quad) > reach {
			if again := p.snap(agreed, reach); again.Sides() >= before[i].Sides() {
				placed.Cells[i] = again
			}
		}
	}
}

// medoid returns the first of the points that are nearest to the rest.
func medoid(points []r2.Vec) r2.Vec {
	spread := func(from r2.Vec) (sum float64) {
		for _, p := range points {
			sum += Distance(from, p)
		}
		return sum
	}
	return slices.MinFunc(points, func(a, b r2.Vec) int { return cmp.Compare(spread(a), spread(b)) })
}

func (p *Photo) grow(placed *Placed, seeds []int) {
	for _, i := range placed.plan.spread(seeds, make([]bool, len(placed.Cells)))[len(seeds):] {
		guess := placed.plan.Cells[i].Mapped(func(v r2.Vec) r2.Vec { return placed.follow(v, placed.plan.near[i]) })
		placed.Cells[i] = p.Snap(guess)
	}
}

// searchAround looks around for a table of which no cell is known, since print runs set it in different places.
func (p *Photo) searchAround(placed *Placed, table []int) {
	const (
		stride    = 0.28 // of a cell's shorter side, between the places tried
		mostTried = 16   // cells of the table
	)
	tried := table[:min(len(table), mostTried)]
	guesses := make([]Quad, len(tried))
	for k, i := range tried {
		guesses[k] = placed.plan.Cells[i].Mapped(placed.At)
	}
	best, cells := -1, make([]Cell, len(tried))
	for _, step := range searchSteps {
		shift := r2.Scale(stride*guesses[0].Short(), step)
		sides := 4 * len(tried) // that may yet show
		for k := 0; k < len(tried) && sides > best; k++ {
			cells[k] = p.Snap(guesses[k].Mapped(func(v r2.Vec) r2.Vec { return r2.Add(v, shift) }))
			sides -= 4 - cells[k].Sides()
		}
		if sides > best {
			// Only a table that mostly shows may pull itself out of place.
			best = max(sides, 3*len(tried))
			for k, i := range tried {
				placed.Cells[i] = cells[k]
			}
		}
		if best == 4*len(tried) {
			break
		}
	}
	p.grow(placed, slices.Clone(tried))
}

// searchSteps are the shifts to try, nearest first.
var searchSteps = func() (steps []r2.Vec) {
	for i := range 25 {
		steps = append(steps, r2.Vec{X: float64(i%5 - 2), Y: float64(i/5 - 2)})
	}
	slices.SortStableFunc(steps, func(a, b r2.Vec) int { return cmp.Compare(r2.Norm2(a), r2.Norm2(b)) })
	return steps[:21]
}()

// At returns where a point of the plan lies in the photo.
func (p *Placed) At(point r2.Vec) r2.Vec { return p.follow(point, p.done) }

// follow moves a point as the nearest corners of some cells have moved.
func (p *Placed) follow(point r2.Vec, cells []int) r2.Vec {
	const softness = 50 // a cell's area over the squared distance within which its corners count alike
	var shift r2.Vec
	total := math.SmallestNonzeroFloat64
	for _, i := range cells {
		if p.Cells[i].Quad == (Quad{}) {
			continue
		}
		confidence := math.Pow10(p.Cells[i].Sides())
		softening := p.plan.Cells[i].Area() / softness
		for k, corner := range p.plan.Cells[i] {
			far := r2.Norm2(r2.Sub(corner, point)) + softening
			weight := confidence / (far * far)
			shift, total = r2.Add(shift, r2.Scale(weight, r2.Sub(p.Cells[i].Quad[k], p.toPhoto.Apply(corner)))), total+weight
		}
	}
	return r2.Add(p.toPhoto.Apply(point), r2.Vec{X: shift.X / total, Y: shift.Y / total})
}
