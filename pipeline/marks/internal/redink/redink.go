// Package redink finds the marks that an examiner has written in red on a sheet with no table, one to a line.
package redink

import (
	"cmp"
	"image"
	"image/draw"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/layout/paper"
	"vachak/pipeline/internal/support/parallel"
	"vachak/pipeline/internal/support/stat"
	"vachak/pipeline/marks/internal/ruling"
)

const (
	viewPixels  = 1.5e6 // enough to show a pen on a whole page
	widestPen   = 9     // radius, in pixels of the view
	leastRed    = 14    // darkness in green beyond that in red
	redShare    = 0.3   // of the darkness in green
	paperLight  = 0.45  // of the paper's brightness, below which a surface is the desk
	smallest    = 7     // pixels across a stroke that counts towards the size of a figure
	mostStrokes = 600   // more are red print or a pattern
	boxHeight   = 1.7   // times the height of the writing
	sameMark    = 1.1   // gap, in heights of the writing
)

// Layer is the red ink of a photo.
type Layer struct {
	frame   geometry.Frame
	view    *image.RGBA // the red ink alone, on white
	strokes []raster.Component
	size    float64 // of a figure, in pixels
}

// Extract finds the red ink on the paper in a photo.
func Extract(photo *ruling.Photo, page *paper.Photo) *Layer {
	const mostZoom = 2 // times the photo's own scale
	l := &Layer{frame: page.Paper.Flat.Scaled(min(mostZoom, page.Paper.Flat.Room(viewPixels)))}
	l.view = photo.Render(l.frame)
	var dark [3]*image.Gray
	var light *image.Gray
	parallel.For(len(dark), func(c int) {
		channel := convert.Channel(l.view, c)
		if dark[c] = ruling.Darkness(channel, widestPen); c == convert.Green {
			light = cv.Dilate(channel, widestPen)
		}
	})
	red := raster.NewMask(l.frame.Size.X, l.frame.Size.Y)
	for y, span := range page.Spans(l.frame) {
		for i := y*red.W + span.Left; i < y*red.W+span.Right; i++ {
			r, g, b := float64(dark[0].Pix[i]), float64(dark[1].Pix[i]), float64(dark[2].Pix[i])
			red.Pix[i] = g-r > max(leastRed, redShare*g) && b > r && float64(light.Pix[i]) > paperLight*page.Paper.Brightness
		}
	}
	l.keepFigures(red.Components())
	l.paintOut(dark)
	return l
}

// keepFigures drops specks, and lines such as a notebook's margin or the rule above a total.
func (l *Layer) keepFigures(strokes []raster.Component) {
	const (
		longest = 4   // figures
		line    = 2.2 // figures, for a stroke that is straight
		speck   = 0.1 // figures
	)
	span := func(c raster.Component) float64 { return float64(max(c.Box.Dx(), c.Box.Dy())) }
	straight := func(c raster.Component) bool { return 5*float64(min(c.Box.Dx(), c.Box.Dy())) < span(c) }
	var spans stat.Weighted
	for _, c := range strokes {
		if span(c) >= smallest && !straight(c) {
			spans.Add(span(c), math.Sqrt(span(c)))
		}
	}
	l.size = spans.Quantile(0.5)
	l.strokes = slices.DeleteFunc(strokes, func(c raster.Component) bool {
		return span(c) < speck*l.size || span(c) > longest*l.size || straight(c) && span(c) > line*l.size
	})
	if len(l.strokes) > mostStrokes {
		l.strokes = nil
	}
}

func (l *Layer) paintOut(dark [3]*image.Gray) {
	const softEdge = 2 // pixels
	kept := image.NewGray(l.view.Rect)
	for _, stroke := range l.strokes {
		for _, i := range stroke.Pixels {
			kept.Pix[i] = math.MaxUint8
		}
	}
	for i, keep := range cv.Dilate(kept, softEdge).Pix {
		for c := range dark {
			l.view.Pix[4*i+c] = ^(dark[c].Pix[i] & keep)
		}
	}
}

// Picture returns the red ink alone.
func (l *Layer) Picture() image.Image { return l.view }

// Turns returns the angles by which the sheet might need turning, the likeliest first.
func (l *Layer) Turns() []float64 {
	const (
		column    = 12 // times the spread along it over that across
		leastSkew = 8 * math.Pi / 180
	)
	var mean r2.Vec
	var xx, xy, yy float64
	for _, stroke := range l.strokes {
		mean = r2.Add(mean, r2.Scale(1/float64(len(l.strokes)), ruling.QuadOf(stroke.Box).Centre()))
	}
	for _, stroke := range l.strokes {
		d := r2.Sub(ruling.QuadOf(stroke.Box).Centre(), mean)
		xx, xy, yy = xx+d.X*d.X, xy+d.X*d.Y, yy+d.Y*d.Y
	}
	turns := []float64{0, math.Pi, math.Pi / 2, -math.Pi / 2}
	skew, stretch := math.Atan2(2*xy, yy-xx)/2, math.Hypot(2*xy, yy-xx)
	if xx+yy+stretch > column*(xx+yy-stretch) && math.Abs(math.Remainder(skew, math.Pi/2)) > leastSkew {
		turns = append(turns, skew, skew+math.Pi)
	}
	return turns
}

// Mark is the red writing that ends one line.
type Mark struct {
	Picture *image.RGBA // upright, with all other ink painted out
	Inner   image.Rectangle
	At      ruling.Quad // in the photo
}

// Marks returns the last mark of each line, from the top down, once the sheet is turned by an angle.
func (l *Layer) Marks(turn float64) (marks []Mark) {
	const lowest = 0.45 // of a figure; less is a dash or a dot
	toUpright := geometry.Turn(turn)
	var ends []image.Rectangle
	for _, group := range l.groups(toUpright) {
		if float64(max(group.Dx(), group.Dy())) < lowest*l.size {
			continue
		}
		level := func(other image.Rectangle) bool {
			return 2*(min(other.Max.Y, group.Max.Y)-max(other.Min.Y, group.Min.Y)) > min(other.Dy(), group.Dy())
		}
		if i := slices.IndexFunc(ends, level); i < 0 {
			ends = append(ends, group)
		} else if group.Min.X > ends[i].Min.X {
			ends[i] = group
		}
	}
	slices.SortFunc(ends, func(a, b image.Rectangle) int { return cmp.Compare(a.Min.Y, b.Min.Y) })
	for _, box := range ends {
		marks = append(marks, l.cut(box, toUpright.Inverse()))
	}
	return marks
}

// groups joins the strokes that stand side by side, or nearly touch one above the other.
func (l *Layer) groups(toUpright geometry.Transform) (groups []image.Rectangle) {
	const stacked = 0.1 // of a figure
	reach := image.Pt(int(sameMark*l.size), int(stacked*l.size))
	for _, stroke := range l.strokes {
		var box image.Rectangle
		for _, i := range stroke.Pixels {
			p := toUpright.Apply(r2.Vec{X: float64(int(i) % l.frame.Size.X), Y: float64(int(i) / l.frame.Size.X)})
			box = box.Union(image.Rect(int(p.X), int(p.Y), int(p.X)+1, int(p.Y)+1))
		}
		for {
			i := slices.IndexFunc(groups, image.Rectangle{box.Min.Sub(reach), box.Max.Add(reach)}.Overlaps)
			if i < 0 {
				break
			}
			box, groups = box.Union(groups[i]), slices.Delete(groups, i, i+1)
		}
		groups = append(groups, box)
	}
	return groups
}

func (l *Layer) cut(writing image.Rectangle, toView geometry.Transform) Mark {
	const softEdge = 3 // pixels
	height := boxHeight * max(float64(writing.Dy()), l.size*2/3)
	width := max(height, float64(writing.Dx())+height/2)
	centre := ruling.QuadOf(writing).Centre()
	cell := ruling.Rect(centre.X-width/2, centre.Y-height/2, centre.X+width/2, centre.Y+height/2).Mapped(toView.Apply)
	picture, inner := ruling.Unsearched(l.view).Crop(cell, width/height)

	// The lines above and below reach into the surroundings.
	scale := float64(inner.Dy()) / height
	middle := ruling.QuadOf(inner).Centre()
	own := geometry.Shift(-centre.X, -centre.Y).Then(geometry.Scale(scale, scale)).Then(geometry.Shift(middle.X, middle.Y)).Bounds(writing.Inset(-softEdge))
	alone := convert.White(picture.Rect)
	draw.Draw(alone, own, picture, own.Min, draw.Src)
	return Mark{alone, inner, cell.Mapped(l.frame.ToPhoto.Apply)}
}
