package decode

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"image/png"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gocv.io/x/gocv"
	"golang.org/x/image/bmp"
	"golang.org/x/image/tiff"
)

var cardBounds = image.Rect(0, 0, 48, 32)

// card draws a red square in the top left corner, on a background.
func card(canvas draw.Image, background color.Color) image.Image {
	draw.Draw(canvas, cardBounds, image.NewUniform(background), image.Point{}, draw.Src)
	draw.Draw(canvas, image.Rect(0, 0, 16, 16), image.NewUniform(color.RGBA{0xcc, 0, 0, 0xff}), image.Point{}, draw.Src)
	return canvas
}

func encoded(t testing.TB, encode func(io.Writer, image.Image) error, picture image.Image) []byte {
	t.Helper()
	var file bytes.Buffer
	if err := encode(&file, picture); err != nil {
		t.Fatal(err)
	}
	return file.Bytes()
}

func toJPEG(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) }
func toTIFF(w io.Writer, m image.Image) error { return tiff.Encode(w, m, nil) }

func byOpenCV(extension gocv.FileExt, params ...int) func(io.Writer, image.Image) error {
	return func(w io.Writer, picture image.Image) error {
		mat, err := gocv.ImageToMatRGB(picture)
		if err != nil {
			return err
		}
		defer mat.Close()
		file, err := gocv.IMEncodeWithParams(extension, mat, params)
		if err != nil {
			return err
		}
		defer file.Close()
		_, err = w.Write(file.GetBytes())
		return err
	}
}

// cards returns the same picture in every format.
func cards(t testing.TB) map[string][]byte {
	opaque := card(image.NewRGBA(cardBounds), color.White)
	transparent := card(image.NewNRGBA(cardBounds), color.Transparent)
	return map[string][]byte{
		"jpeg":             encoded(t, toJPEG, opaque),
		"progressive jpeg": encoded(t, byOpenCV(".jpg", gocv.IMWriteJpegProgressive, 1), opaque),
		"cmyk jpeg":        testdata(t, "cmyk.jpg"),
		"png":              encoded(t, png.Encode, opaque),
		"png with alpha":   encoded(t, png.Encode, transparent),
		"16-bit png":       encoded(t, png.Encode, card(image.NewNRGBA64(cardBounds), color.Transparent)),
		"palette png":      encoded(t, png.Encode, card(image.NewPaletted(cardBounds, palette.WebSafe), color.White)),
		"tiff":             encoded(t, byOpenCV(".tif", gocv.IMWriteJpegQuality, 90), opaque),
		"tiff with alpha":  encoded(t, toTIFF, transparent),
		"lossy webp":       encoded(t, byOpenCV(".webp", gocv.IMWriteWebpQuality, 80), opaque),
		"lossless webp":    encoded(t, byOpenCV(".webp", gocv.IMWriteWebpQuality, 101), opaque),
		"webp with alpha":  testdata(t, "alpha.webp"),
		"bmp":              encoded(t, bmp.Encode, opaque),
	}
}

func testdata(t testing.TB, name string) []byte {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("testdata", name))
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// saved writes a file whose name says nothing true of its content.
func saved(t *testing.T, data []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "-scan.txt")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// darkCorners names the corners that are not white.
func darkCorners(picture image.Image) (names string) {
	box := picture.Bounds().Inset(picture.Bounds().Dx() / 12)
	for i, at := range []image.Point{box.Min, {box.Max.X, box.Min.Y}, {box.Min.X, box.Max.Y}, box.Max} {
		if color.GrayModel.Convert(picture.At(at.X, at.Y)).(color.Gray).Y < 0xe0 {
			names += []string{"NW", "NE", "SW", "SE"}[i]
		}
	}
	return names
}

func TestEveryFormatGivesTheSamePicture(t *testing.T) {
	for name, data := range cards(t) {
		file, err := Open(saved(t, data))
		if err != nil || file.Pages != 1 {
			t.Fatalf("%s: %d pages, %v", name, file.Pages, err)
		}
		picture, err := file.Page(t.Context(), 0)
		rgba, ok := picture.(*image.RGBA)
		if err != nil || !ok {
			t.Fatalf("%s: %T, %v", name, picture, err)
		}
		if red := rgba.RGBAAt(6, 6); rgba.Rect != cardBounds || !rgba.Opaque() || darkCorners(rgba) != "NW" || red.R < 0xb0 || red.B > 0x30 {
			t.Errorf("%s: bounds %v, dark in %q, red is %v", name, rgba.Rect, darkCorners(rgba), red)
		}
	}
}

func TestGreyStaysGrey(t *testing.T) {
	for _, data := range [][]byte{
		encoded(t, toJPEG, card(image.NewGray(cardBounds), color.White)),
		encoded(t, png.Encode, card(image.NewGray16(cardBounds), color.White)),
		encoded(t, toTIFF, card(image.NewGray16(cardBounds), color.White)),
	} {
		picture, err := Picture(data)
		if _, ok := picture.(*image.Gray); err != nil || !ok || darkCorners(picture) != "NW" {
			t.Errorf("%q: got %T, %v", data[:4], picture, err)
		}
	}
}

func withOrientation(plain []byte, orientation int) []byte {
	exif := exifPrefix + "MM\x00*\x00\x00\x00\x08\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00" + string(rune(orientation)) + "\x00\x00\x00\x00\x00\x00"
	return slices.Concat(plain[:2], []byte{0xff, markerExif, 0, byte(len(exif) + 2)}, []byte(exif), plain[2:])
}

func TestEXIFOrientation(t *testing.T) {
	for _, canvas := range []draw.Image{image.NewRGBA(cardBounds), image.NewGray(cardBounds)} {
		plain := encoded(t, toJPEG, card(canvas, color.White))
		for orientation, want := range []string{"NW", "NW", "NE", "SE", "SW", "NW", "NE", "SE", "SW"} {
			picture, err := Picture(withOrientation(plain, orientation))
			if err != nil {
				t.Fatal(err)
			}
			if size := picture.Bounds().Size(); darkCorners(picture) != want || size.Y > size.X != (orientation >= 5) {
				t.Errorf("orientation %d: size %v and dark in %q, want %q", orientation, size, darkCorners(picture), want)
			}
		}
	}
}

func TestPages(t *testing.T) {
	for name, want := range map[string][]string{"pages.tif": {"SE", "SW"}, "pages.pdf": {"NW", "NE"}} {
		data := testdata(t, name)
		file, err := Open(saved(t, data))
		if err != nil || file.Pages != len(want) {
			t.Fatalf("%s: %d pages, %v", name, file.Pages, err)
		}
		for i := range want {
			picture, err := file.Page(t.Context(), i)
			if err != nil || darkCorners(picture) != want[i] {
				t.Errorf("%s, page %d: not dark in %s alone, or %v", name, i, want[i], err)
			}
		}
		if _, err := Open(saved(t, data[:len(data)*2/3])); !errors.Is(err, ErrTruncated) {
			t.Errorf("%s cut short: %v", name, err)
		}
	}
}

func TestPDFWithoutPopplerNamesThePackage(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Open("testdata/pages.pdf"); err == nil || !strings.Contains(err.Error(), "poppler-utils") {
		t.Errorf("got %v", err)
	}
}

func TestTruncatedFiles(t *testing.T) {
	for name, data := range cards(t) {
		for _, keep := range []int{20, len(data) / 2, len(data) * 3 / 4} {
			if _, err := Open(saved(t, data[:keep])); !errors.Is(err, ErrTruncated) {
				t.Errorf("%s cut to %d of %d bytes: %v", name, keep, len(data), err)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	huge := cards(t)["png"]
	big.PutUint32(huge[16:], 30_000)
	big.PutUint32(huge[20:], 30_000)
	heavy := saved(t, cards(t)["jpeg"])
	if err := os.Truncate(heavy, MaxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		path string
		want error
		says string
	}{
		{saved(t, nil), ErrEmpty, "empty"},
		{saved(t, []byte("BMW owners, marks and roll numbers\n")), ErrNotImage, "JPEG"},
		{saved(t, []byte("\x00\x00\x00\x18ftypheic\x00\x00\x00\x00mif1heic")), ErrFormat, "HEIC"},
		{saved(t, []byte("%PDF-1.4\nnothing\n%%EOF\n")), ErrDamaged, "PDF"},
		{saved(t, huge), ErrTooLarge, "80 megapixels"},
		{saved(t, manyPages(MaxPages+1)), ErrTooLarge, "500 pages"},
		{heavy, ErrTooLarge, "512 MB"},
		{t.TempDir(), ErrFolder, "folder"},
		{filepath.Join(t.TempDir(), "absent"), os.ErrNotExist, "no such file"},
	} {
		_, err := Open(test.path)
		if !errors.Is(err, test.want) || !strings.Contains(err.Error(), test.says) || strings.Contains(err.Error(), test.path) {
			t.Errorf("got %v, want %v with %q and no path", err, test.want, test.says)
		}
	}
}

// manyPages returns the structure of a TIFF file whose pages are each one pixel.
func manyPages(count int) []byte {
	const page = "\x02\x00\x00\x01\x03\x00\x01\x00\x00\x00\x01\x00\x00\x00\x01\x01\x03\x00\x01\x00\x00\x00\x01\x00\x00\x00"
	data := []byte("II*\x00")
	for range count {
		data = append(little.AppendUint32(data, uint32(len(data)+4)), page...)
	}
	return little.AppendUint32(data, 0)
}

func FuzzStructure(f *testing.F) {
	for _, data := range cards(f) {
		f.Add(data)
	}
	f.Add(manyPages(3))
	f.Fuzz(func(t *testing.T, data []byte) {
		exifOrientation(data)
		if isTIFF(data) {
			if pages, err := tiffPages(data); err == nil && (len(pages) == 0 || len(pages) > MaxPages) {
				t.Errorf("accepted %d pages", len(pages))
			}
		} else if _, head, err := inspect(data); err == nil && (head.width < 1 || head.height < 1 || head.width*head.height > MaxPixels) {
			t.Errorf("accepted %+v", head)
		}
	})
}
