package textline

import "math"

// row is the middle of a line, and in the end the shapes that belong to it.
type row struct {
	crests []crest
	step   float64   // pixels
	middle []float64 // at each step from the first crest
	shapes []*shape
}

// closeSmoothing is the length, in body heights, over which a row follows its crests.
const closeSmoothing = 1.5

func newRow(crests []crest, smoothing, body float64) *row {
	r := &row{crests: crests, step: cellWidth * body}
	r.middle = r.smoothed(smoothing*body, body)
	return r
}

// smoothed fits a straight line around each step, over sigma pixels or as far as the nearest crest.
// Writing shorter than about stiffness pixels is taken to be level.
func (r *row) smoothed(sigma, stiffness float64) []float64 {
	middle := make([]float64, int(math.Round((r.right()-r.left())/r.step))+1)
	for i := range middle {
		x := r.left() + float64(i)*r.step
		var sum, sx, sy, sxx, sxy float64
		for _, c := range r.crests {
			dx := c.x - x
			far := 1 + dx*dx/(6*sigma*sigma) // like a bell, with tails that reach across any gap
			weight := c.strength / (far * far * far * far)
			sum, sx, sy, sxx, sxy = sum+weight, sx+weight*dx, sy+weight*c.y, sxx+weight*dx*dx, sxy+weight*dx*c.y
		}
		mx, my := sx/sum, sy/sum
		middle[i] = my - mx*(sxy/sum-mx*my)/(sxx/sum-mx*mx+stiffness*stiffness)
	}
	return middle
}

func (r *row) left() float64  { return r.crests[0].x }
func (r *row) right() float64 { return r.crests[len(r.crests)-1].x }

// nearestColumn returns the middle of the columns that two rows share, or of the gap between them.
func nearestColumn(a, b *row) float64 {
	return (max(a.left(), b.left()) + min(a.right(), b.right())) / 2
}

// reaches reports whether a column is within some pixels of the row.
func (r *row) reaches(x, slack float64) bool { return x > r.left()-slack && x < r.right()+slack }

// at returns the middle at a column. Past its ends a row is level.
func (r *row) at(x float64) float64 { return r.between(r.middle, x) }

func (r *row) between(values []float64, x float64) float64 {
	at := max(0, min((x-r.left())/r.step, float64(len(values)-1)))
	i := int(at)
	return values[i] + (values[min(i+1, len(values)-1)]-values[i])*(at-float64(i))
}
