package raster

// removable says, for each of the two passes of Guo and Hall's thinning, which rings of eight
// neighbours let their centre go. Bit 0 is north, and the bits run clockwise.
var removable = func() (table [2][256]bool) {
	for ring := range 256 {
		bit := func(i int) int { return ring >> (i % 8) & 1 }
		crossings, forward, backward := 0, 0, 0
		for i := 0; i < 8; i += 2 {
			crossings += (1 - bit(i)) & (bit(i+1) | bit(i+2))
			forward += bit(i) | bit(i+1)
			backward += bit(i) | bit(i+7)
		}
		around := min(forward, backward)
		simple := crossings == 1 && around >= 2 && around <= 3
		table[0][ring] = simple && (bit(4)|bit(5)|(1-bit(7)))&bit(6) == 0
		table[1][ring] = simple && (bit(0)|bit(1)|(1-bit(3)))&bit(2) == 0
	}
	return table
}()

// Skeleton thins every stroke to one pixel, keeping components and holes.
func (m Mask) Skeleton() Mask {
	stride := m.W + 2
	pix := make([]uint8, stride*(m.H+2))
	alive := make([]int, 0, m.Count())
	for y := range m.H {
		for x, on := range m.Pix[y*m.W:][:m.W] {
			if on {
				pix[(y+1)*stride+x+1] = 1
				alive = append(alive, (y+1)*stride+x+1)
			}
		}
	}
	doomed := make([]int, 0, len(alive))
	for pass, idle := 0, 0; idle < 2; pass++ {
		kept := alive[:0]
		for _, i := range alive {
			up, down := i-stride, i+stride
			ring := pix[up] | pix[up+1]<<1 | pix[i+1]<<2 | pix[down+1]<<3 |
				pix[down]<<4 | pix[down-1]<<5 | pix[i-1]<<6 | pix[up-1]<<7
			if removable[pass%2][ring] {
				doomed = append(doomed, i)
			} else {
				kept = append(kept, i)
			}
		}
		idle++
		for _, i := range doomed {
			pix[i], idle = 0, 0
		}
		alive, doomed = kept, doomed[:0]
	}
	out := NewMask(m.W, m.H)
	for _, i := range alive {
		out.Pix[(i/stride-1)*m.W+i%stride-1] = true
	}
	return out
}
