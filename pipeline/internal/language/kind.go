package language

// Kind says what a glyph may be. Kinds join with |.
type Kind uint8

// The kinds of glyph.
const (
	Digit  Kind = 1 << iota
	Letter      // a consonant or an independent vowel
	Signed      // a consonant with a vowel sign

	Syllable = Letter | Signed
)

// KindOf returns the kind of one glyph's text, or 0 if the script has no such glyph.
func (s *Script) KindOf(text string) Kind {
	base, sign, ok := s.Split(text)
	switch {
	case !ok:
		return 0
	case sign != "":
		return Signed
	case s.IsDigit(base):
		return Digit
	}
	return Letter
}

// twins are the digits and letters that most hands write alike.
var twins = map[string]string{"૨": "ર", "૫": "પ", "२": "र"}

// LookAlike reports whether two glyphs can be told apart only by their neighbours.
func LookAlike(a, b string) bool { return a != "" && b != "" && (twins[a] == b || twins[b] == a) }
