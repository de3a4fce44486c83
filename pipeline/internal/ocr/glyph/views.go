package glyph

// shrink keeps the corners of a warped glyph in view.
const shrink = 1.05

// Views returns the glyph leaning and turned a little each way. A model that hesitates over one
// view is more often right about them all together.
func (g *Image) Views() []*Image {
	const (
		slant = 0.16 // pixels across for each pixel up
		turn  = 0.11 // radians
	)
	return []*Image{
		g.warped(slant, 0, 1), g.warped(-slant, 0, 1),
		g.warped(turn, -turn, shrink), g.warped(-turn, turn, shrink),
	}
}

// warped takes each pixel from the place that the matrix [shrink xy; yx yy] maps it to, about the centre.
func (g *Image) warped(xy, yx, yy float32) *Image {
	const centre = (Side - 1) / 2.0
	var out Image
	for channel := range Channels {
		plane := g.Plane(channel)
		for i := range Side * Side {
			x, y := float32(i%Side)-centre, float32(i/Side)-centre
			out[i*Channels+channel] = int8(Full*plane.Sample(centre+shrink*x+xy*y, centre+yx*x+yy*y) + 0.5)
		}
	}
	return &out
}
