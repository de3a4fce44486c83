package notes

import (
	"bytes"
	"errors"
	"hash/crc32"
	"image"
	"image/draw"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"

	"vachak/pipeline/internal/synth"
	"vachak/pipeline/internal/synth/scene"
)

var (
	quickPNG = png.Encoder{CompressionLevel: png.BestSpeed}
	desks    = []scene.Colour{{0.42, 0.27, 0.15}, {0.66, 0.5, 0.32}, {0.12, 0.12, 0.13}, {0.2, 0.32, 0.26}, {0.45, 0.45, 0.47}}
)

// randomFor gives each name its own numbers, so that a picture is the same whichever others are made.
func randomFor(seed uint64, name string) *rand.Rand {
	return rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(name)))))
}

// onDesk photographs a picture as if it were a sheet, lying at any angle and partly in shadow.
func onDesk(picture image.Image, rng *rand.Rand) (photo *image.RGBA, degrees float64) {
	const glyphsAcross = 40 // the scene's lengths are in glyphs, whose size is not known
	sheet := image.NewRGBA(image.Rectangle{Max: picture.Bounds().Size()})
	draw.Draw(sheet, sheet.Rect, picture, picture.Bounds().Min, draw.Src)
	s := scene.Notebook()
	s.Height, s.Paper = max(1, max(sheet.Rect.Dx(), sheet.Rect.Dy())/glyphsAcross), scene.Colour{1, 1, 1}
	s.Turn, s.Desk, s.DeskWidth = synth.Between(rng, 0, 360), synth.Pick(rng, desks), synth.Between(rng, 0.03, 0.1)
	s.Shadow, s.ShadowEdge = synth.Between(rng, 0.25, 0.5), synth.LogBetween(rng, 1, 20)
	photo, _ = s.Shoot(sheet, rng)
	return photo, s.Turn
}

func savePNG(path string, picture image.Image) error {
	var file bytes.Buffer
	return errors.Join(os.MkdirAll(filepath.Dir(path), 0o755), quickPNG.Encode(&file, picture), os.WriteFile(path, file.Bytes(), 0o644))
}
