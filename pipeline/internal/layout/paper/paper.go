package paper

// The paper is the largest bright, pale surface near the centre, with any neighbour that may be the
// same paper in shadow. Taking in too much is the safe mistake, because a plain desk holds no ink.
// So whenever the evidence is weak, the whole picture is taken, as it is for a scan or a crop.

import (
	"cmp"
	"image"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"

	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/imaging/geometry"
	"vachak/pipeline/internal/support/stat"
)

const (
	minPhotoSide  = 160  // pixels: anything smaller is a crop
	minPaperShare = 0.02 // of the picture: anything smaller is a scrap or a highlight
	shadowHue     = 0.3  // hueDistance that a shadow can cause
	deepestShadow = 0.25 // share of the light left in it
	deskContact   = 0.55 // share of the paper's outline past which a neighbour surrounds it
	sameLight     = 0.08 // difference in brightness, as a share, within one sheet
	edgeInset     = 1.0  // thumbnail pixels trimmed from the paper's edge
	minQuadFill   = 0.93 // share of its quadrilateral that a flat sheet fills
	maxCornerSkew = 0.42 // cosine of a corner's angle: 25 degrees off square
	maxTaper      = 1.6  // ratio of opposite sides
)

// Paper is what was found of the page.
type Paper struct {
	Flat       geometry.Frame // the paper squared up if all its edges show; else the part of the photo that holds it
	Share      float64        // of the picture: 1 if it has no edges
	IsSheet    bool           // all four edges show
	Brightness float64        // of its well lit part, from 0 to 255
	Saturation float64        // of its colour, from 0 for white or grey to 1

	colour  colour
	outline geometry.Polygon // in the photo
}

func findPaper(thumb thumbnail) Paper {
	const (
		wellLit   = 0.9   // quantile of the paper's brightness
		mostShare = 0.995 // of the picture, past which the paper has no edges in it
	)
	bounds := image.Rectangle{Max: thumb.photoSize}
	surfaces := thumb.surfaces()
	area := float64(thumb.size.X * thumb.size.Y)
	large := slices.DeleteFunc(slices.Clone(surfaces), func(s surface) bool { return float64(len(s.Pixels)) < minPaperShare*area })
	var sheet surface
	if len(large) > 0 {
		sheet = slices.MaxFunc(large, func(a, b surface) int { return cmp.Compare(thumb.paperScore(a), thumb.paperScore(b)) })
	} else {
		sheet = thumb.whole()
	}
	var light stat.Histogram
	for _, i := range sheet.Pixels {
		light[max(thumb.channels[0].Pix[i], thumb.channels[1].Pix[i], thumb.channels[2].Pix[i])]++
	}
	paper := Paper{
		Flat: geometry.Frame{Size: bounds.Size(), ToPhoto: geometry.Scale(1, 1)}, outline: geometry.Corners(bounds),
		Brightness: light.Quantile(wellLit), Saturation: sheet.colour.saturation(), colour: sheet.colour, Share: 1,
	}
	if min(bounds.Dx(), bounds.Dy()) < minPhotoSide || len(large) == 0 || thumb.borderIsLike(sheet, surfaces) {
		return paper
	}
	outline := thumb.outline(thumb.withShadows(sheet, surfaces))
	if outline.Area() < minPaperShare*area || outline.Area() > mostShare*area {
		return paper
	}

	toPhoto := geometry.Scale(float64(bounds.Dx())/float64(thumb.size.X), float64(bounds.Dy())/float64(thumb.size.Y))
	paper.Share, paper.outline = outline.Area()/area, outline.Mapped(toPhoto)
	paper.Flat = paper.Flat.Cropped(paper.outline.Bounds())
	if quad, ok := outline.Quad(); ok && outline.Area() > minQuadFill*quad.Area() && isSheet(quad, thumb.size) {
		paper.Flat, paper.IsSheet = flatFrame(quad.Mapped(toPhoto)), true
	}
	return paper
}

// paperScore ranks surfaces as paper. Size counts for little, so that a slip beats the desk under it.
func (t thumbnail) paperScore(s surface) float64 {
	const (
		offCentreCost   = 1.8 // leaves a pixel in a corner a tenth of the weight of one in the middle
		brightnessPower = 2.5 // so that a little more light outweighs much more area
	)
	var centrality float64
	for _, i := range s.Pixels {
		x, y := float64(int(i)%t.size.X)/float64(t.size.X)-0.5, float64(int(i)/t.size.X)/float64(t.size.Y)-0.5
		centrality += 1 - offCentreCost*(x*x+y*y)
	}
	return math.Sqrt(centrality) * math.Pow(s.colour.mean(), brightnessPower) * (1 - s.colour.saturation())
}

// borderIsLike reports whether other surfaces just like the sheet line much of the picture's edge.
// The sheet is then only the inside of a thick stroke or a box.
func (t thumbnail) borderIsLike(sheet surface, surfaces []surface) bool {
	const minShare = 0.3 // of the picture's outline
	count := 0
	for _, s := range surfaces {
		if s.Pixels[0] == sheet.Pixels[0] || math.Abs(s.colour.mean()-sheet.colour.mean()) > sameLight*sheet.colour.mean() ||
			s.colour.hueDistance(sheet.colour) > shadowHue/2 {
			continue
		}
		for _, i := range s.Pixels {
			if x, y := int(i)%t.size.X, int(i)/t.size.X; x == 0 || y == 0 || x == t.size.X-1 || y == t.size.Y-1 {
				count++
			}
		}
	}
	return float64(count) > minShare*float64(2*(t.size.X+t.size.Y))
}

// withShadows returns the sheet and the neighbours that may be more of it, past a hard shadow or a fold.
// One that surrounds the sheet is the desk, unless it is written on.
func (t thumbnail) withShadows(sheet surface, surfaces []surface) []surface {
	const reach = 10 // thumbnail pixels across the edge between two surfaces
	parts := []surface{sheet}
	outline := t.outline(parts)
	beside, around := cv.Dilate(t.paint(sheet), reach), cv.Dilate(t.paint(sheet), 8*reach)
	isWritten := func(s surface) bool {
		const (
			leastInk = 12  // thumbnail pixels
			mostInk  = 0.1 // share of the surface, past which it is a texture
		)
		ink := 0
		for _, i := range s.Pixels {
			if t.wiped[i] && beside.Pix[i] == 0 && around.Pix[i] != 0 {
				ink++
			}
		}
		return ink >= leastInk && float64(ink) < mostInk*float64(len(s.Pixels))
	}
	others := slices.DeleteFunc(slices.Clone(surfaces), func(s surface) bool {
		return s.Pixels[0] == sheet.Pixels[0] || s.colour.mean() < deepestShadow*sheet.colour.mean() ||
			s.colour.hueDistance(sheet.colour) > shadowHue || shareOver(outline, cv.Dilate(t.paint(s), reach)) > deskContact && !isWritten(s)
	})
	for joined := 0; joined < len(parts); {
		near := cv.Dilate(t.paint(parts[joined:]...), reach)
		joined = len(parts)
		others = slices.DeleteFunc(others, func(s surface) bool {
			touches := slices.ContainsFunc(s.Pixels, func(i int32) bool { return near.Pix[i] != 0 })
			if touches {
				parts = append(parts, s)
			}
			return touches
		})
	}
	return parts
}

func (t thumbnail) paint(surfaces ...surface) *image.Gray {
	mask := image.NewGray(image.Rectangle{Max: t.size})
	for _, s := range surfaces {
		for _, i := range s.Pixels {
			mask.Pix[i] = 0xff
		}
	}
	return mask
}

// shareOver returns how much of an outline runs over a mask.
func shareOver(outline geometry.Polygon, mask *image.Gray) float64 {
	on, all := 0, 1
	for i, corner := range outline {
		side := outline.Side(i)
		for along := 0.0; along < r2.Norm(side); along++ {
			p := r2.Add(corner, r2.Scale(along, r2.Unit(side)))
			if all++; mask.GrayAt(int(p.X), int(p.Y)).Y != 0 {
				on++
			}
		}
	}
	return float64(on) / float64(all)
}

// outline returns the hull of surfaces, trimmed except where it meets the edge of the picture.
func (t thumbnail) outline(surfaces []surface) geometry.Polygon {
	rows := make([]geometry.Span, t.size.Y)
	for _, s := range surfaces {
		for _, i := range s.Pixels {
			x, row := int(i)%t.size.X, &rows[int(i)/t.size.X]
			if row.Right == 0 {
				row.Left = x
			}
			row.Left, row.Right = min(row.Left, x), max(row.Right, x+1)
		}
	}
	var points []r2.Vec
	for y, row := range rows {
		if row.Right > 0 {
			points = append(points, geometry.Corners(image.Rect(row.Left, y, row.Right, y+1))...)
		}
	}
	outline := geometry.Hull(points)
	box := outline.Bounds()
	trim := func(at float64, low, high, limit int) float64 {
		if at == 0 || at == float64(limit) {
			return at
		}
		return at - edgeInset*(2*at-float64(low+high))/float64(high-low)
	}
	for i, p := range outline {
		outline[i] = r2.Vec{X: trim(p.X, box.Min.X, box.Max.X, t.size.X), Y: trim(p.Y, box.Min.Y, box.Max.Y, t.size.Y)}
	}
	return geometry.Hull(outline)
}

// isSheet reports whether a quadrilateral could be a rectangle seen whole from above. A side that
// lies along the picture's edge is not the paper's, and squaring up to it would shear the writing.
func isSheet(quad geometry.Polygon, picture image.Point) bool {
	const margin = 2 // pixels
	w, h := float64(picture.X), float64(picture.Y)
	for i, from := range quad {
		to := quad.At(i + 1)
		cutOff := max(from.X, to.X) < margin || max(from.Y, to.Y) < margin || min(from.X, to.X) > w-margin || min(from.Y, to.Y) > h-margin
		if cutOff || math.Abs(r2.Cos(quad.Side(i), quad.Side(i+1))) > maxCornerSkew || r2.Norm(quad.Side(i)) > maxTaper*r2.Norm(quad.Side(i+2)) {
			return false
		}
	}
	return true
}

func flatFrame(quad geometry.Polygon) geometry.Frame {
	length := func(i int) float64 { return math.Ceil((r2.Norm(quad.Side(i)) + r2.Norm(quad.Side(i+2))) / 2) }
	w, h := length(0), length(1)
	return geometry.Frame{Size: image.Pt(int(w), int(h)), ToPhoto: geometry.Scale(1/w, 1/h).Then(geometry.OntoQuad([4]r2.Vec(quad)))}
}
