package synth

import (
	"image"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/raster"
)

// Sides come before corners, so that a walk does not cut a corner and strand a pixel.
var directions = [8]image.Point{{1, 0}, {0, 1}, {-1, 0}, {0, -1}, {1, 1}, {-1, 1}, {-1, -1}, {1, -1}}

// Trace recovers pen strokes from ink, in the mask's pixels. At a junction a stroke goes on as
// straight as it can, as a pen would. The spurs that thinning grows on thick ink are dropped.
func Trace(ink raster.Mask) Strokes {
	skeleton := ink.Skeleton()
	pruneSpurs(skeleton, ink.Inverse().Distance())
	left := raster.Mask{W: skeleton.W, H: skeleton.H, Pix: slices.Clone(skeleton.Pix)}
	var strokes Strokes
	// Strokes start at free ends while there are any; what remains is loops and bridges.
	for _, mostNeighbours := range []int{1, 1, 8} {
		for i := range left.Pix {
			start := image.Pt(i%left.W, i/left.W)
			if left.Pix[i] && len(neighbours(left, start)) <= mostNeighbours {
				strokes = append(strokes, smooth(walk(skeleton, left, start)))
			}
		}
	}
	return strokes
}

func neighbours(m raster.Mask, p image.Point) []image.Point {
	var found []image.Point
	for _, d := range directions {
		if m.At(p.X+d.X, p.Y+d.Y) {
			found = append(found, p.Add(d))
		}
	}
	return found
}

// pruneSpurs erases free branches that end within the ink around their junction.
func pruneSpurs(skeleton raster.Mask, depth raster.Plane) {
	const spurPerRadius = 1.5 // the longest spur, in radii of the ink at its junction
	var spurs []image.Point
	for i, on := range skeleton.Pix {
		if !on {
			continue
		}
		var branch []image.Point
		for p := image.Pt(i%skeleton.W, i/skeleton.W); ; {
			onward := slices.DeleteFunc(neighbours(skeleton, p), func(q image.Point) bool { return slices.Contains(branch, q) })
			if len(onward) > 1 && float32(len(branch)) <= spurPerRadius*depth.Pix[p.Y*depth.W+p.X] {
				spurs = append(spurs, branch...)
			}
			if len(onward) != 1 {
				break
			}
			branch, p = append(branch, p), onward[0]
		}
	}
	for _, p := range spurs {
		skeleton.Pix[p.Y*skeleton.W+p.X] = false
	}
}

// walk follows and unmarks pixels of left, and ties both ends to any stroke that they touch.
func walk(skeleton, left raster.Mask, start image.Point) []image.Point {
	const memory = 6 // pixels over which the heading is taken
	path := []image.Point{start}
	for p := start; ; {
		left.Pix[p.Y*left.W+p.X] = false
		onward := neighbours(left, p)
		if len(onward) == 0 {
			break
		}
		heading := vec(p.Sub(path[max(len(path)-memory, 0)]))
		from := p
		p = slices.MaxFunc(onward, func(a, b image.Point) int {
			return int(100 * (r2.Dot(heading, r2.Unit(vec(a.Sub(from)))) - r2.Dot(heading, r2.Unit(vec(b.Sub(from))))))
		})
		path = append(path, p)
	}
	for range 2 {
		tail := path[max(len(path)-3, 0):]
		for _, q := range neighbours(skeleton, path[len(path)-1]) {
			if !slices.Contains(tail, q) {
				path = append(path, q)
				break
			}
		}
		slices.Reverse(path)
	}
	return path
}

// smooth averages away the pixel staircase, and keeps every other point.
func smooth(path []image.Point) Stroke {
	stroke := Stroke{vec(path[0])}
	for i := 2; i < len(path)-1; i += 2 {
		stroke = append(stroke, r2.Scale(1.0/3, vec(path[i-1].Add(path[i]).Add(path[i+1]))))
	}
	return append(stroke, vec(path[len(path)-1]))
}

func vec(p image.Point) r2.Vec { return r2.Vec{X: float64(p.X), Y: float64(p.Y)} }
