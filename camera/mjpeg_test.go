package camera

import (
	"bufio"
	"bytes"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/iotest"
)

func encode(t testing.TB, picture image.Image) []byte {
	var data bytes.Buffer
	if err := jpeg.Encode(&data, picture, nil); err != nil {
		t.Fatal(err)
	}
	return data.Bytes()
}

func flat(grey uint8) *image.Gray {
	return &image.Gray{Pix: bytes.Repeat([]byte{grey}, 64*48), Stride: 64, Rect: image.Rect(0, 0, 64, 48)}
}

func TestSplitsAStreamWithThumbnailsAndJunk(t *testing.T) {
	thumbnail := encode(t, flat(9))
	exif := append([]byte{0xFF, 0xE1, byte((len(thumbnail) + 2) >> 8), byte(len(thumbnail) + 2)}, thumbnail...)
	random := rand.New(rand.NewPCG(5, 6))
	var frames [][]byte
	for i := range 10 {
		noise := flat(0)
		for at := range noise.Pix {
			noise.Pix[at] = uint8(random.Uint32())
		}
		frames = append(frames, slices.Insert(encode(t, noise), 2, exif[:i%2*len(exif)]...))
	}
	data := slices.Concat(bytes.Join(frames, []byte("junk\xFF\xD9\xFF")), frames[0][:700])
	stream := bufio.NewReaderSize(iotest.HalfReader(bytes.NewReader(data)), 16)
	for i, want := range frames {
		if got, err := readJPEG(stream, nil); err != nil || !bytes.Equal(got, want) {
			t.Fatalf("frame %d: %d bytes, want %d; error %v", i, len(got), len(want), err)
		}
	}
	if _, err := readJPEG(stream, nil); !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a frame cut short gave %v", err)
	}
}

func FuzzReadJPEG(f *testing.F) {
	f.Add(encode(f, flat(9)))
	f.Fuzz(func(t *testing.T, data []byte) {
		frame, err := readJPEG(bufio.NewReader(bytes.NewReader(data)), nil)
		whole := bytes.HasPrefix(frame, []byte{0xFF, 0xD8}) && bytes.HasSuffix(frame, []byte{0xFF, 0xD9})
		if err == nil && (!whole || !bytes.Contains(data, frame)) {
			t.Fatalf("not a frame of the stream: %x", frame)
		}
	})
}
