package glyph

// Views returns the glyph leaning and turned a little each way. A model that hesitates over one
// view is more often right about them all together.
func (g *Image) Views() []*Image {
	const slant, turn, shrink = 0.16, 0.11, 1.05
	return []*Image{
		g.warped(shrink, slant, 0, 1), g.warped(shrink, -slant, 0, 1),
		g.warped(shrink, turn, -turn, shrink), g.warped(shrink, -turn, turn, shrink),
	}
}

// warped takes each pixel from the place that a matrix maps it to, about the centre.
func (g *Image) warped(xx, xy, yx, yy float32) *Image {
	const centre = (Side - 1) / 2.0
	var out Image
	for channel := range Channels {
		plane := g.Plane(channel)
		for i := range Side * Side {
			x, y := float32(i%Side)-centre, float32(i/Side)-centre
			out[i*Channels+channel] = int8(Full*plane.Sample(centre+xx*x+xy*y, centre+yx*x+yy*y) + 0.5)
		}
	}
	return &out
}
