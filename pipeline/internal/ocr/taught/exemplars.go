package taught

import (
	"bytes"
	"image"
	"image/draw"
	"slices"
	"strconv"
	"sync"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/ocr/cell"
	"vachak/pipeline/internal/ocr/glyph"
	"vachak/pipeline/internal/ocr/recognise"
	"vachak/pipeline/internal/support/parallel"
)

// cache keeps what each model has made of each example.
type cache struct{ exemplars sync.Map } // cacheKey to a func() []recognise.Exemplar

type cacheKey struct {
	model any
	identity
}

func newCache() *cache { return &cache{} }

func (m *cache) inherit(from *cache, examples []checked) {
	if from == nil {
		return
	}
	wanted := map[identity]bool{}
	for _, c := range examples {
		wanted[c.identity()] = true
	}
	for key, exemplars := range from.exemplars.Range {
		if wanted[key.(cacheKey).identity] {
			m.exemplars.Store(key, exemplars)
		}
	}
}

// Glyphs returns what a glyph model learns from a profile's digits and letters.
func Glyphs(p *Profile, model *recognise.Recogniser) recognise.Exemplars {
	return exemplarsOf(p, model, func(c checked) bool { return !c.Mark && c.script.Name == model.Script },
		func(c checked, picture image.Image) []recognise.Exemplar {
			if exemplar, ok := model.Recognise(glyph.Isolate(convert.WidestChannel(Crop(picture, c.Cell)))).Exemplar(c.Text); ok {
				return []recognise.Exemplar{exemplar}
			}
			return nil
		})
}

// Marks returns what a cell model learns from a profile's marks and digits.
func Marks(p *Profile, model *cell.Reader) recognise.Exemplars {
	return exemplarsOf(p, model, func(c checked) bool { return c.script.Name == model.Script && (c.Mark || c.script.IsDigit(c.Text)) },
		func(c checked, picture image.Image) []recognise.Exemplar {
			value := c.Text
			if !c.Mark {
				value = strconv.Itoa(slices.Index(c.script.Digits, c.Text))
			}
			return model.Exemplars(picture, c.Cell, value)
		})
}

func exemplarsOf(p *Profile, model any, suits func(checked) bool, learn func(checked, image.Image) []recognise.Exemplar) recognise.Exemplars {
	examples := p.all()
	exemplars := make([][]recognise.Exemplar, len(examples))
	parallel.For(len(examples), func(i int) {
		c := examples[i]
		if !suits(c) {
			return
		}
		once, _ := p.cache.exemplars.LoadOrStore(cacheKey{model, c.identity()}, sync.OnceValue(func() []recognise.Exemplar {
			picture, _, err := image.Decode(bytes.NewReader(c.Picture))
			if err != nil {
				return nil // it was cut short before it was kept, and teaches nothing
			}
			return learn(c, picture)
		}))
		exemplars[i] = once.(func() []recognise.Exemplar)()
	})
	return recognise.NewExemplars(slices.Concat(exemplars...))
}

// Crop returns a copy of one cell of a picture.
func Crop(picture image.Image, box image.Rectangle) *image.RGBA {
	crop := image.NewRGBA(image.Rectangle{Max: box.Size()})
	draw.Draw(crop, crop.Rect, picture, box.Min, draw.Src)
	return crop
}
