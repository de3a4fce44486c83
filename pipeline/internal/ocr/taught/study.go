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

// memo keeps what each model has drawn from each example.
type memo struct{ drawn sync.Map } // drawing to a func() []recognise.Lesson

type drawing struct {
	model any
	identity
}

func newMemo() *memo { return &memo{} }

func (m *memo) inherit(from *memo, examples []kept) {
	if from == nil {
		return
	}
	wanted := map[identity]bool{}
	for _, k := range examples {
		wanted[k.identity()] = true
	}
	for key, lessons := range from.drawn.Range {
		if wanted[key.(drawing).identity] {
			m.drawn.Store(key, lessons)
		}
	}
}

// Glyphs returns what a glyph model learns from a profile's digits and letters.
func Glyphs(p *Profile, model *recognise.Recogniser) recognise.Exemplars {
	return study(p, model, func(k kept) bool { return !k.Mark && k.script.Name == model.Script },
		func(k kept, picture image.Image) []recognise.Exemplar {
			if lesson, ok := model.Recognise(glyph.Isolate(convert.WidestChannel(Crop(picture, k.Cell)))).Exemplar(k.Text); ok {
				return []recognise.Exemplar{lesson}
			}
			return nil
		})
}

// Marks returns what a cell model learns from a profile's marks and digits.
func Marks(p *Profile, model *cell.Reader) recognise.Exemplars {
	return study(p, model, func(k kept) bool { return k.script.Name == model.Script && (k.Mark || k.script.IsDigit(k.Text)) },
		func(k kept, picture image.Image) []recognise.Exemplar {
			value := k.Text
			if !k.Mark {
				value = strconv.Itoa(slices.Index(k.script.Digits, k.Text))
			}
			return model.Lessons(picture, k.Cell, value)
		})
}

func study(p *Profile, model any, suits func(kept) bool, learn func(kept, image.Image) []recognise.Exemplar) recognise.Exemplars {
	examples := p.all()
	lessons := make([][]recognise.Exemplar, len(examples))
	parallel.For(len(examples), func(i int) {
		k := examples[i]
		if !suits(k) {
			return
		}
		once, _ := p.studied.drawn.LoadOrStore(drawing{model, k.identity()}, sync.OnceValue(func() []recognise.Exemplar {
			picture, _, err := image.Decode(bytes.NewReader(k.Picture))
			if err != nil {
				return nil // it was cut short before it was kept, and teaches nothing
			}
			return learn(k, picture)
		}))
		lessons[i] = once.(func() []recognise.Exemplar)()
	})
	return recognise.NewExemplars(slices.Concat(lessons...))
}

// Crop returns a copy of one cell of a picture.
func Crop(picture image.Image, box image.Rectangle) *image.RGBA {
	crop := image.NewRGBA(image.Rectangle{Max: box.Size()})
	draw.Draw(crop, crop.Rect, picture, box.Min, draw.Src)
	return crop
}
