package pipeline_test

import (
	"errors"
	"image"
	"image/draw"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"vachak/pipeline"
	"vachak/pipeline/internal/imaging/cv"
	"vachak/pipeline/internal/synth/scene"
)

// filled returns a picture that is dark wherever isDark says.
func filled(size image.Point, isDark func(x, y float64) bool) *image.Gray {
	picture := image.NewGray(image.Rectangle{Max: size})
	for i := range picture.Pix {
		if picture.Pix[i] = 235; isDark(float64(i%size.X), float64(i/size.X)) {
			picture.Pix[i] = 30
		}
	}
	return picture
}

// mottled is noise that is smoothed by sigma pixels, and then given a standard deviation.
func mottled(size image.Point, sigma, deviation float64) *image.Gray {
	rng, picture := seeded(), image.NewGray(image.Rectangle{Max: size})
	for i := range picture.Pix {
		picture.Pix[i] = uint8(rng.Uint32())
	}
	picture = cv.Blur(picture, sigma)
	gain := deviation * max(1, 2*math.Sqrt(math.Pi)*sigma) / 74
	for i, level := range picture.Pix {
		picture.Pix[i] = uint8(min(max(170+gain*(float64(level)-127.5), 0), 255))
	}
	return picture
}

func lattice(pitch float64, isDark func(x, y float64) bool) func(image.Point) *image.Gray {
	return func(size image.Point) *image.Gray {
		return filled(size, func(x, y float64) bool { return isDark(x/pitch, y/pitch) })
	}
}

func fromWhole(v float64) float64 { return math.Abs(v - math.Round(v)) }

func dots(x, y float64) bool  { return math.Hypot(fromWhole(x), fromWhole(y)) < 0.3 }
func rings(x, y float64) bool { return math.Abs(math.Hypot(fromWhole(x), fromWhole(y))-0.3) < 0.06 }
func chess(x, y float64) bool { return (int(x)+int(y))%2 == 0 }
func waves(x, y float64) bool { return fromWhole(y+0.4*math.Sin(3*x)) < 0.1 }
func hatch(x, y float64) bool { return min(fromWhole(x+y), fromWhole(x-y)) < 0.08 }
func hexagons(x, y float64) bool {
	const third = 2 * math.Pi / 3
	sum := 0.0
	for _, angle := range []float64{0, third, -third} {
		sum += math.Cos(2 * math.Pi * (x*math.Cos(angle) + y*math.Sin(angle)))
	}
	return sum < -0.9
}

func specks(share float64, side int) func(image.Point) *image.Gray {
	return func(size image.Point) *image.Gray {
		return filled(size, func(x, y float64) bool {
			return rand.NewPCG(uint64(int(x)/side), uint64(int(y)/side)).Uint64() < uint64(share*math.MaxUint64)
		})
	}
}

var patterns = map[string]func(image.Point) *image.Gray{
	"noise":          func(size image.Point) *image.Gray { return mottled(size, 0.1, 50) },
	"coarse noise":   func(size image.Point) *image.Gray { return mottled(size, 2, 40) },
	"blotches":       func(size image.Point) *image.Gray { return mottled(size, 6, 40) },
	"specks":         specks(0.1, 1),
	"large specks":   specks(0.1, 3),
	"crowded specks": specks(0.3, 5),
	"sparse specks":  specks(0.17, 5),
	"QR code":        specks(0.5, 12),
	"fine dots":      lattice(3.5, dots),
	"dots":           lattice(14, dots),
	"rings":          lattice(30, rings),
	"chess":          lattice(9, chess),
	"waves":          lattice(20, waves),
	"hatching":       lattice(24, hatch),
	"fine hexagons":  lattice(12, hexagons),
	"hexagons":       lattice(36, hexagons),
}

func TestNoiseAndPatternsAreNoWriting(t *testing.T) {
	for name, pattern := range patterns {
		t.Run(name, func(t *testing.T) {
			picture := pattern(image.Pt(1400, 1000))
			for _, opts := range []pipeline.Options{gujaratiDigits, {Lang: "ne"}} {
				if page, err := pipeline.Read(t.Context(), picture, opts); !errors.Is(err, pipeline.ErrNoWriting) {
					t.Errorf("digits %v: read %.40q, %v", opts.Digits, page.Text, err)
				}
			}
		})
	}
}

func TestCloseBoldWritingIsNoPattern(t *testing.T) {
	text := strings.TrimSpace(strings.Repeat("भोलि बिहान विद्यालय आउनु र किताब ल्याउनु\n", 14))
	picture, _ := note(t, text, func(s *scene.Scene, hand *scene.Running) {
		scan(s)
		s.Margin, hand.Pen, s.LinePitch = 0.5, 0.17, 1.8
	})
	page, err := pipeline.Read(t.Context(), picture, pipeline.Options{Lang: "ne"})
	if err != nil || len(page.Lines) != 14 || strings.Count(page.Text, "किताब") < 10 {
		t.Errorf("read %q, %v", page.Text, err)
	}
}

func TestWritingBesideAMeshIsRead(t *testing.T) {
	writing, _ := photograph(t, numbers, scan)
	size := writing.Rect.Size()
	picture := image.NewRGBA(image.Rect(0, 0, size.X+700, max(size.Y, 700)))
	draw.Draw(picture, picture.Rect, image.NewUniform(writing.At(2, 2)), image.Point{}, draw.Src)
	draw.Draw(picture, writing.Rect, writing, image.Point{}, draw.Src)
	mesh := lattice(16, hexagons)(image.Pt(600, 600))
	draw.Draw(picture, mesh.Rect.Add(image.Pt(size.X+50, 50)), mesh, image.Point{}, draw.Src)
	mustRead(t, picture, gujaratiDigits, numbers)
}
