package modelfile

import (
	"errors"
	"slices"
	"strings"
	"testing"
)

type model struct{ Weights []int8 }

var current = Format{Kind: "glyphs", Version: 2}

func encoded(t testing.TB, format Format) []byte {
	t.Helper()
	file, err := format.Encode(model{[]int8{1, -2, 127}})
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func valid() error { return nil }

func TestDecodeNamesWhatIsWrong(t *testing.T) {
	good := encoded(t, current)
	for want, file := range map[string][]byte{
		"not a Vachak model for glyphs": encoded(t, Format{"cells", 1}),
		"upgrade Vachak":                encoded(t, Format{"glyphs", 3}),
		"cut short":                     good[:len(good)-1],
	} {
		if err := current.Decode(file, &model{}, valid); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	unfit := errors.New("unfit")
	if err := current.Decode(good, &model{}, func() error { return unfit }); !errors.Is(err, unfit) {
		t.Errorf("got %v", err)
	}
}

func FuzzOnlyAnUndamagedFileDecodes(f *testing.F) {
	good := encoded(f, Format{"glyphs", 1})
	for i := range good {
		f.Add(uint(i), byte(0x10))
	}
	f.Add(uint(0), byte(0))
	f.Fuzz(func(t *testing.T, at uint, flip byte) {
		file := slices.Clone(good)
		file[at%uint(len(file))] ^= flip
		var m model
		err := current.Decode(file, &m, valid)
		if (flip == 0 && err != nil) || (err == nil && !slices.Equal(m.Weights, []int8{1, -2, 127})) {
			t.Errorf("got %v, %v", m, err)
		}
	})
}
