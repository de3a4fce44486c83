// Package feature turns one glyph into a vector, by the methods of five papers: Gandhi's on Gujarati
// ("the thesis"), Pant's on Nepali, Sharma's, Patel and Desai's, and Maloo and Kale's. Each family
// prepares the picture as its own paper does.
//
// A trained model names its families, so a change to the values of one is a change of file format.
package feature

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"vachak/pipeline/internal/ml/network"
	"vachak/pipeline/internal/ml/quant"
	"vachak/pipeline/internal/ocr/glyph"
)

// The families that certain classifiers depend on.
const (
	Pixels     = "pixels"     // the picture that the networks take
	Pretrained = "pretrained" // what a network makes of that picture
	Topology   = "topology"   // the answers to the four questions of Patel and Desai's tree
)

// Family is one way to describe a glyph. It is safe for concurrent use.
type Family interface {
	Length() int
	// Extract returns Length finite values.
	Extract(g *Glyph) []float32
}

type formula struct {
	length  int
	extract func(*Glyph) []float32
}

func (f formula) Length() int                { return f.length }
func (f formula) Extract(g *Glyph) []float32 { return f.extract(g) }

type joined []Family

func (j joined) Length() (length int) {
	for _, family := range j {
		length += family.Length()
	}
	return length
}

func (j joined) Extract(g *Glyph) []float32 {
	values := make([]float32, 0, j.Length())
	for _, family := range j {
		values = append(values, family.Extract(g)...)
	}
	return values
}

type entry struct {
	name   string
	family Family
}

var families = []entry{
	{"pixel-ratio", formula{64, func(g *Glyph) []float32 { return pixelRatios(g.thesis()) }}},
	{"gradient", formula{108, func(g *Glyph) []float32 { return gradients(g.thesis()) }}},
	{"geometry", formula{82, func(g *Glyph) []float32 { return geometry(g.thesis()) }}},
	{"profiles", formula{298, func(g *Glyph) []float32 { return projections(fit(g.thesis(), 50)) }}},
	{"lbp", uniformLBP(12, 1)},
	{"cslbp", centreSymmetricLBP(12)},
	{"wavelet", wavelet(haar, 3)},
	{"pant", formula{93, func(g *Glyph) []float32 { return pant(g.skeleton(36), findLines) }}},
	{"pant-steps", formula{93, func(g *Glyph) []float32 { return pant(g.skeleton(36), findSteps) }}},
	{"zones", formula{64, func(g *Glyph) []float32 { return zoneCounts(g.skeleton(16), 8) }}},
	{"projections", formula{94, func(g *Glyph) []float32 { return projections(g.skeleton(16)) }}},
	{"chain-code", formula{100, func(g *Glyph) []float32 { return sized(chainCode(g.skeleton(16)), 100) }}},
	{"structural", formula{210, func(g *Glyph) []float32 { return sized(decomposition(g.skeleton(48)), 210) }}},
	{"zone-patterns", formula{576, func(g *Glyph) []float32 { return zonePatterns(g.skeleton(48)) }}},
	{"cross-correlation", formula{34, func(g *Glyph) []float32 { return correlations(fit(g.binary(), 48)) }}},
	{"patel-desai", formula{122, func(g *Glyph) []float32 { return patelDesai(g.equalised()) }}},
	{Topology, formula{4, func(g *Glyph) []float32 { return topology(g.equalised()) }}},
	{"affine", affineMoments(1)},
	{"affine-4", affineMoments(4)},
	{"affine-5", affineMoments(5)},
	{"affine-8", affineMoments(8)},
	{Pixels, formula{len(glyph.Image{}), func(g *Glyph) []float32 { return quant.Floats(g.normalised(), 1) }}},
}

// variants are the other settings of the thesis's families.
func variants() (all []entry) {
	for _, block := range []int{8, 12, 16, 24} {
		all = append(all,
			entry{fmt.Sprintf("lbp-%d-1", block), uniformLBP(block, 1)},
			entry{fmt.Sprintf("lbp-%d-2", block), uniformLBP(block, 2)},
			entry{fmt.Sprintf("cslbp-%d", block), centreSymmetricLBP(block)})
	}
	for name, filter := range lowPass {
		for level := 2; level <= 4; level++ {
			all = append(all, entry{fmt.Sprintf("%s-%d", name, level), wavelet(filter, level)})
		}
	}
	return all
}

// Names lists the families, without their variants.
func Names() (names []string) {
	for _, e := range families {
		names = append(names, e.name)
	}
	return append(names, Pretrained)
}

// Split returns the names in a list such as "Gradient + CSLBP".
func Split(list string) []string {
	return strings.FieldsFunc(strings.ToLower(list), func(r rune) bool { return r == '+' || r == ',' || r == ' ' })
}

// Join returns the family that lays the named ones end to end. Only Pretrained needs a network.
func Join(names []string, base *network.Network) (Family, error) {
	if len(names) == 0 {
		return nil, errors.New("no features are named: use " + strings.Join(Names(), ", "))
	}
	var all joined
	for i, name := range names {
		if slices.Contains(names[:i], name) {
			return nil, fmt.Errorf("the features %q are named twice", name)
		}
		family, err := named(name, base)
		if err != nil {
			return nil, err
		}
		all = append(all, family)
	}
	return all, nil
}

func named(name string, base *network.Network) (Family, error) {
	if name == Pretrained {
		frames, features, err := base.Validate(network.Size{Y: glyph.Side, X: glyph.Side}, glyph.Channels)
		return formula{frames * features, func(g *Glyph) []float32 { return quant.Floats(base.Forward(g.normalised()), 1) }}, err
	}
	for _, e := range slices.Concat(families, variants()) {
		if e.name == name {
			return e.family, nil
		}
	}
	return nil, fmt.Errorf("unknown features %q: use %s", name, strings.Join(Names(), ", "))
}

// sized cuts values to a length, or fills it with zeros.
func sized(values []float32, length int) []float32 {
	out := make([]float32, length)
	copy(out, values)
	return out
}
