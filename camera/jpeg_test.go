package camera

import (
	"bytes"
	"image"
	"image/color"
	"math/rand/v2"
	"slices"
	"testing"
)

var testSize = image.Pt(320, 240)

// testPage is grainy paper of the given grey with a black bar down its left side, so that a lost or shifted row shows.
func testPage(paper uint8) *image.Gray {
	page, grain := image.NewGray(image.Rectangle{Max: testSize}), rand.New(rand.NewPCG(1, 2))
	for i := range page.Pix {
		if i%testSize.X >= testSize.X/8 {
			page.Pix[i] = paper + uint8(grain.IntN(8))
		}
	}
	return page
}

func wantWhole(t *testing.T, picture image.Image, err error, paper uint8) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	const tolerance = 25 // grey levels, for the grain and for video's narrower range
	want := testPage(paper)
	for y := range testSize.Y {
		for _, x := range []int{testSize.X / 16, testSize.X / 2} {
			got := color.GrayModel.Convert(picture.At(x, y)).(color.Gray).Y
			if off := int(got) - int(want.GrayAt(x, y).Y); max(off, -off) > tolerance {
				t.Fatalf("pixel %d,%d is %d, want %d", x, y, got, want.GrayAt(x, y).Y)
			}
		}
	}
}

// withHole loses a USB packet from the middle of a frame.
func withHole(frame []byte) []byte {
	const packet = 1000
	return slices.Concat(frame[:len(frame)/2], frame[len(frame)/2+packet:])
}

func TestAJPEGThatLostAnyPartIsDamaged(t *testing.T) {
	page, random := encode(t, testPage(newGrey)), rand.New(rand.NewPCG(3, 4))
	for range 200 {
		from := 1 + random.IntN(len(page)-600)
		to := from + 500 + random.IntN(len(page)-from-500)
		for name, frame := range map[string][]byte{
			"cut":            page[:from],
			"cut and padded": slices.Concat(page[:from], make([]byte, len(page))),
			"holed":          slices.Concat(page[:from], page[to:]),
		} {
			if (shot{jpeg: frame}).check() == nil {
				t.Fatalf("a frame %s at %d to %d of %d bytes passes", name, from, to, len(page))
			}
		}
	}
}

func TestAWebcamsOdditiesAreNoDamage(t *testing.T) {
	page := encode(t, testPage(newGrey))
	body, end := page[:len(page)-2], page[len(page)-2:]
	tables := bytes.Index(page, []byte{markerPrefix, markerHuffman})
	afterTables := tables + 2 + int(page[tables+2])<<8 + int(page[tables+3])
	for name, frame := range map[string][]byte{
		"zeros after the end":    slices.Concat(page, make([]byte, 999)),
		"old data after the end": slices.Concat(page, body[900:2000]),
		"bytes before the end":   slices.Concat(body, make([]byte, 40), end),
		"no end marker":          body,
		"no Huffman tables":      slices.Concat(page[:tables], page[afterTables:]),
	} {
		t.Run(name, func(t *testing.T) {
			page, err := shot{jpeg: frame}.keep()
			if err != nil {
				t.Fatal(err)
			}
			decoded := page.frame("", decodeJPEG)
			wantWhole(t, decoded.Picture, decoded.Err, newGrey)
		})
	}
}

func FuzzDecodeSmall(f *testing.F) {
	f.Add(encode(f, flat(9)))
	f.Fuzz(func(t *testing.T, data []byte) {
		if preview, err := (shot{jpeg: append([]byte{}, data...)}).preview(); err == nil && preview.Rect.Empty() {
			t.Fatal("an empty preview")
		}
	})
}
