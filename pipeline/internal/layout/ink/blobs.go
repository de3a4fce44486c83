package ink

import (
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const (
	strokeEdge   = 0.45   // share of the darkest pixel nearby at which a stroke ends
	edgeNoises   = 3      // times the noise that any pixel of ink must exceed
	peakNoises   = 6.5    // and its darkest pixel
	faintestEdge = 7      // darkness
	faintestInk  = 24     // darkness: hard pencil, or a thin stroke out of focus
	shadeStep    = 0.8    // share of the light left across the edge of a shadow
	streakShare  = 0.75   // by which the edges of a streak agree
	leastStroke  = 6      // pixels along the shortest stroke
	lineSpan     = 2.5    // stroke widths, below which a blob has no length that way
	speckWeight  = 100    // strokes count so many times more than dots in measures of the writing
	meshReach    = 3      // times the reach of a stroke
	maxBlobs     = 30_000 // more than anyone could write on a page
)

// Blob is a connected component of ink.
type Blob struct {
	raster.Component
	Peak   float64 // its darkness, from 0 to 255
	Stroke float64 // pixels across its strokes
	Edge   float64 // pixels over which its edges fade to paper

	border int  // pixels at the edge of the paper
	ruled  int  // and where a rule was
	shaded bool // it touches a shadow or a dark object
	streak bool // nearly all its edges run one way
}

// Span is the longer side of the blob's box.
func (b Blob) Span() float64 { return float64(max(b.Box.Dx(), b.Box.Dy())) }

// AtBorder reports whether the blob touches the edge of the paper or of the picture.
func (b Blob) AtBorder() bool { return b.border > 0 }

// IsStreak reports whether the blob is nothing but straight strokes that run one way.
func (b Blob) IsStreak() bool { return b.streak }

// isStroke tells a line, however curled, from a dot or a blot.
func (b Blob) isStroke() bool { return b.Span() >= max(leastStroke, lineSpan*b.Stroke) }

// Writing is the ink of a layer.
type Writing struct {
	Blobs  []Blob
	Stroke float64 // the typical Stroke of the blobs
	Peak   float64 // and Peak

	Smudges int // blobs too faint to be ink, but with the shape that blurred writing has
}

// Components returns the blobs' pixels.
func (w Writing) Components() []raster.Component {
	components := make([]raster.Component, len(w.Blobs))
	for i, blob := range w.Blobs {
		components[i] = blob.Component
	}
	return components
}

// Writing binarizes the layer and sorts ink from dirt. Each stroke is cut at a share of the darkest
// pixel within reach pixels, so that pencil keeps its shape beside a marker. A layer with more
// blobs than anyone could write has none.
func (l *Darkness) Writing(reach int) Writing {
	mask := l.binarize(reach)
	var writing Writing
	var blobs, faint, meshes []Blob
	for blob := range l.blobsOf(mask) {
		distinct := blob.Peak >= peakNoises*l.noiseAt(int(blob.Pixels[0]))
		switch {
		case blob.liesAlongBorder() || blob.isRemnant():
		case blob.isMesh():
			meshes = append(meshes, blob)
		case distinct && blob.Peak >= faintestInk:
			blobs = append(blobs, blob)
		case distinct && blob.isSmudge(max(mask.W, mask.H)):
			writing.Smudges++
		case len(faint) < maxBlobs:
			faint = append(faint, blob)
		}
		if len(blobs) > maxBlobs {
			return Writing{}
		}
	}

	// What is caught in a mesh is part of it.
	blobs = withoutGrain(slices.DeleteFunc(blobs, isNear(meshes, meshReach*reach, mask)))
	pen := penOf(blobs)
	for _, blob := range blobs {
		if pen.wrote(blob) {
			writing.Blobs = append(writing.Blobs, blob)
		} else {
			faint = append(faint, blob)
		}
	}
	writing.Blobs = withoutShadowTips(writing.Blobs)
	writing.Peak = typical(writing.Blobs, 0.5, func(b Blob) float64 { return b.Peak })
	writing.Stroke = typical(writing.Blobs, 0.5, func(b Blob) float64 { return b.Stroke })
	// A faint blob beside the ink is where the pen ran light.
	isBeside := isNear(writing.Blobs, reach, mask)
	writing.Blobs = append(writing.Blobs, slices.DeleteFunc(faint, func(b Blob) bool { return pen.isUnlikeSkip(b) || !isBeside(b) })...)
	return writing
}

// isNear returns a test of whether a blob is within reach pixels of any of some others. It paints them over the mask.
func isNear(others []Blob, reach int, mask raster.Mask) func(Blob) bool {
	if len(others) == 0 {
		return func(Blob) bool { return false }
	}
	clear(mask.Pix)
	for _, blob := range others {
		mask.Paint(blob.Component)
	}
	return func(b Blob) bool {
		return mask.AnyIn(b.Box.Inset(-reach)) && slices.ContainsFunc(b.Pixels, func(i int32) bool {
			x, y := int(i)%mask.W, int(i)/mask.W
			return mask.AnyIn(image.Rect(x, y, x+1, y+1).Inset(-reach))
		})
	}
}

// liesAlongBorder reports whether the blob lies along the paper's edge, as a sliver of desk does. A glyph
// in a tight crop meets the edge too, but along little of its outline.
func (b Blob) liesAlongBorder() bool {
	const (
		leastShare = 0.3  // of its outline: a sliver has one whole side there
		mostShare  = 0.75 // more is a stroke that fills a tiny crop
	)
	outline := 2 * float64(len(b.Pixels)) / b.Stroke
	return float64(b.border) > leastShare*outline && float64(b.border) < mostShare*outline
}

// isRemnant reports whether the blob is what an erased rule left behind.
func (b Blob) isRemnant() bool {
	const share = 0.9 // of its pixels that lie where a rule was
	return float64(b.ruled) > share*float64(len(b.Pixels))
}

// isSmudge asks for a very soft edge, against the picture's longer side, since show-through is faint too.
func (b Blob) isSmudge(side int) bool {
	const (
		leastEdge = 0.0075 // of the picture's longer side
		leastPeak = 10     // darkness
		maxAspect = 12     // length over width, past which it is a crease
		softEdge  = 5      // pixels
	)
	return b.border == 0 && b.Peak > leastPeak && b.Edge > max(softEdge, leastEdge*float64(side)) && b.Span() > 2*b.Edge && b.Span() < maxAspect*float64(min(b.Box.Dx(), b.Box.Dy()))
}

// typical returns a quantile of some measure of the blobs. Strokes count by their span, so that
// neither many specks nor one great stain decide it.
func typical(blobs []Blob, share float64, measure func(Blob) float64) float64 {
	var sample stat.Weighted
	for _, blob := range blobs {
		if blob.isStroke() {
			sample.Add(measure(blob), blob.Span())
		} else {
			sample.Add(measure(blob), blob.Span()/speckWeight)
		}
	}
	return sample.Quantile(share)
}

// GlyphSize estimates the height of a glyph, whichever way up the page is. It is 0 with no blobs.
func (w Writing) GlyphSize() float64 {
	const (
		wordHeight     = 5   // stroke widths: a long blob this tall is joined letters
		doubtful       = 5   // times less weight for a blob that is straight or at the border
		letterQuantile = 0.6 // above the middle, since vowel signs are blobs too
	)
	var sample stat.Weighted
	for _, blob := range w.Blobs {
		size, short := blob.Span(), float64(min(blob.Box.Dx(), blob.Box.Dy()))
		if joined := size > 2*short && short > wordHeight*blob.Stroke; joined {
			size = short
		}
		weight := size * blob.Peak
		if !blob.isStroke() {
			weight /= speckWeight
		} else if blob.border > 0 || short < lineSpan*blob.Stroke { // perhaps not writing at all
			weight /= doubtful
		}
		sample.Add(size, weight)
	}
	return sample.Quantile(letterQuantile)
}

// Extent returns the box around every blob with a span of at least size pixels.
func (w Writing) Extent(size float64) (extent image.Rectangle) {
	for _, blob := range w.Blobs {
		if blob.Span() >= size {
			extent = extent.Union(blob.Box)
		}
	}
	return extent
}
