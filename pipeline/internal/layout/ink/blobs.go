package ink

import (
	"image"
	"slices"

	"vachak/pipeline/internal/imaging/raster"
	"vachak/pipeline/internal/support/stat"
)

const (
	strokeEdge   = 0.45 // share of the darkest pixel nearby at which a stroke ends
	edgeNoises   = 3    // times the noise that any pixel of ink must exceed
	peakNoises   = 6.5  // and its darkest pixel
	faintestEdge = 7    // levels of Dark
	faintestInk  = 24   // levels of Dark: hard pencil, or a thin stroke out of focus
	shadeStep    = 0.8  // share of the light left across the edge of a shadow
	streakShare  = 0.75 // by which the edges of a streak agree
	meshReach    = 3    // times the reach of a stroke
	maxBlobs     = 30_000
)

// Blob is a connected patch of ink.
type Blob struct {
	raster.Component
	Peak   float64 // its darkness, from 0 to 255
	Stroke float64 // pixels across its strokes
	Edge   float64 // pixels over which its edges fade to paper

	rim    int  // pixels at the edge of the paper
	ruled  int  // and where a rule was
	shaded bool // it touches a shadow or a dark object
	streak bool // nearly all its edges run one way
}

// Span is the longer side of the mark's box.
func (m Blob) Span() float64 { return float64(max(m.Box.Dx(), m.Box.Dy())) }

// OnRim reports whether the mark touches the edge of the paper or of the picture.
func (m Blob) OnRim() bool { return m.rim > 0 }

// IsStreak reports whether the mark is nothing but straight strokes that run one way.
func (m Blob) IsStreak() bool { return m.streak }

// isStroke tells a line, however curled, from a dot or a blot.
func (m Blob) isStroke() bool { return m.Span() >= max(6, 2.5*m.Stroke) }

// Writing is the ink of a layer.
type Writing struct {
	Blobs  []Blob
	Stroke float64 // the typical Stroke of the marks
	Peak   float64 // and Peak

	Smudges int // marks too faint to be ink, but with the shape that blurred writing has
}

// Components returns the marks' pixels.
func (w Writing) Components() []raster.Component {
	components := make([]raster.Component, len(w.Blobs))
	for i, blob := range w.Blobs {
		components[i] = blob.Component
	}
	return components
}

// Writing binarizes the layer and sorts ink from dirt. Each stroke is cut at a share of the darkest
// pixel within reach pixels, so that pencil keeps its shape beside a marker. A layer with more
// marks than anyone could write has none.
func (l *Darkness) Writing(reach int) Writing {
	mask := l.binarize(reach)
	var writing Writing
	var blobs, faint, meshes []Blob
	for blob := range l.blobsOf(mask) {
		distinct := blob.Peak >= peakNoises*l.noiseAt(int(blob.Pixels[0]))
		switch {
		case blob.hugsRim() || blob.isRemnant():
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
	writing.Peak = typical(writing.Blobs, 0.5, func(m Blob) float64 { return m.Peak })
	writing.Stroke = typical(writing.Blobs, 0.5, func(m Blob) float64 { return m.Stroke })
	// A faint mark beside the ink is where the pen ran light.
	isBeside := isNear(writing.Blobs, reach, mask)
	writing.Blobs = append(writing.Blobs, slices.DeleteFunc(faint, func(m Blob) bool { return pen.cannotSkip(m) || !isBeside(m) })...)
	return writing
}

// isNear returns a test of whether a mark is within reach pixels of any of some others. It paints them over the mask.
func isNear(others []Blob, reach int, mask raster.Mask) func(Blob) bool {
	if len(others) == 0 {
		return func(Blob) bool { return false }
	}
	clear(mask.Pix)
	for _, blob := range others {
		mask.Paint(blob.Component)
	}
	return func(m Blob) bool {
		return mask.AnyIn(m.Box.Inset(-reach)) && slices.ContainsFunc(m.Pixels, func(i int32) bool {
			x, y := int(i)%mask.W, int(i)/mask.W
			return mask.AnyIn(image.Rect(x, y, x+1, y+1).Inset(-reach))
		})
	}
}

// hugsRim reports whether the mark lies along the paper's edge, as a sliver of desk does. A glyph
// in a tight crop meets the edge too, but along little of its outline.
func (m Blob) hugsRim() bool {
	outline := 2 * float64(len(m.Pixels)) / m.Stroke
	return float64(m.rim) > 0.3*outline && float64(m.rim) < 0.75*outline
}

// isRemnant reports whether the mark is what an erased rule left behind.
func (m Blob) isRemnant() bool {
	const share = 0.9
	return float64(m.ruled) > share*float64(len(m.Pixels))
}

// isSmudge asks for a very soft edge, against the picture's longer side, since show-through is faint too.
func (m Blob) isSmudge(side int) bool {
	const leastEdge, leastPeak, maxAspect = 0.0075, 10, 12
	return m.rim == 0 && m.Peak > leastPeak && m.Edge > max(5, leastEdge*float64(side)) && m.Span() > 2*m.Edge && m.Span() < maxAspect*float64(min(m.Box.Dx(), m.Box.Dy()))
}

// typical returns a quantile of some measure of the marks. Strokes count by their span, so that
// neither many specks nor one great stain decide it.
func typical(blobs []Blob, share float64, measure func(Blob) float64) float64 {
	var sample stat.Weighted
	for _, blob := range blobs {
		if blob.isStroke() {
			sample.Add(measure(blob), blob.Span())
		} else {
			sample.Add(measure(blob), blob.Span()/100)
		}
	}
	return sample.Quantile(share)
}

// GlyphSize estimates the height of a glyph, whichever way up the page is. It is 0 with no marks.
func (w Writing) GlyphSize() float64 {
	var sample stat.Weighted
	for _, blob := range w.Blobs {
		size, short := blob.Span(), float64(min(blob.Box.Dx(), blob.Box.Dy()))
		if joined := size > 2*short && short > 5*blob.Stroke; joined {
			size = short
		}
		weight := size * blob.Peak
		if !blob.isStroke() {
			weight /= 100
		} else if blob.rim > 0 || short < 2.5*blob.Stroke { // perhaps not writing at all
			weight /= 5
		}
		sample.Add(size, weight)
	}
	return sample.Quantile(0.6)
}

// Extent returns the box around every mark with a span of at least size pixels.
func (w Writing) Extent(size float64) (extent image.Rectangle) {
	for _, blob := range w.Blobs {
		if blob.Span() >= size {
			extent = extent.Union(blob.Box)
		}
	}
	return extent
}
