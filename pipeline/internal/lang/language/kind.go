package language

import "fmt"

// Kind says what a glyph may be. Kinds join with |.
type Kind uint8

// The kinds of glyph.
const (
	Digit  Kind = 1 << iota
	Letter      // a consonant or an independent vowel
	Signed      // a consonant with a vowel sign

	Syllable = Letter | Signed
)

// KindsNamed returns the kinds that a user means by digit, letter, syllable or any.
func (s *Script) KindsNamed(name string) (Kind, error) {
	kinds, ok := map[string]Kind{"digit": Digit, "letter": Letter, "syllable": Syllable, "any": Digit | Letter}[name]
	switch {
	case !ok:
		return 0, fmt.Errorf("unknown kind of glyph %q: use digit, letter, syllable, any or mark", name)
	case kinds&Digit == 0 && len(s.Letters) == 0:
		return 0, fmt.Errorf("only digits are read in the %s script", s.Name)
	}
	return kinds, nil
}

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

// IsTwinDigit reports whether a character is a digit that most hands write like a letter.
func IsTwinDigit(r rune) bool { return twins[string(r)] != "" }

// TwinLetter returns the letter that such a digit looks like, and any other character as it is.
func TwinLetter(r rune) rune {
	for _, letter := range twins[string(r)] {
		return letter
	}
	return r
}
