// Package language knows the scripts that Vachak reads: their numerals, letters and vowel signs.
package language

import (
	"fmt"
	"slices"
	"strings"
)

// Unreadable stands for a glyph that is there but could not be read.
const Unreadable = "\uFFFD"

// Script is a writing system with its own glyph model.
type Script struct {
	Name    string
	Digits  []string // zero to nine
	Letters []string // independent vowels, then consonants
	Signs   []string // vowel signs that a consonant may carry
	vowels  int      // how many of Letters are vowels
}

// The scripts. Letters are those of the school chart, which counts a few conjuncts and અં, અઃ as letters.
var (
	Gujarati = newScript("gujarati", "૦ ૧ ૨ ૩ ૪ ૫ ૬ ૭ ૮ ૯",
		"અ આ ઇ ઈ ઉ ઊ ઋ એ ઐ ઓ ઔ અં અઃ",
		"ક ખ ગ ઘ ચ છ જ ઝ ટ ઠ ડ ઢ ણ ત થ દ ધ ન પ ફ બ ભ મ ય ર લ વ શ ષ સ હ ળ ક્ષ જ્ઞ ત્ર શ્ર",
		"ા િ ી ુ ૂ ે ૈ ો ૌ ં ઃ")
	Devanagari = newScript("devanagari", "० १ २ ३ ४ ५ ६ ७ ८ ९",
		"अ आ इ ई उ ऊ ऋ ए ऐ ओ औ अं अः",
		"क ख ग घ ङ च छ ज झ ञ ट ठ ड ढ ण त थ द ध न प फ ब भ म य र ल व श ष स ह क्ष त्र ज्ञ", "")
	Western = newScript("western", "0 1 2 3 4 5 6 7 8 9", "", "", "")
)

// Scripts lists every script.
var Scripts = []*Script{Gujarati, Devanagari, Western}

func newScript(name, digits, vowels, consonants, signs string) *Script {
	return &Script{
		Name:    name,
		Digits:  strings.Fields(digits),
		Letters: strings.Fields(vowels + " " + consonants),
		Signs:   strings.Fields(signs),
		vowels:  len(strings.Fields(vowels)),
	}
}

// ScriptFor returns the script in which a language is written.
func ScriptFor(lang string) (*Script, error) {
	switch lang {
	case "gu":
		return Gujarati, nil
	case "ne", "hi":
		return Devanagari, nil
	case "en":
		return Western, nil
	}
	return nil, fmt.Errorf("unknown language %q: use gu, ne or hi, or en for Western digits", lang)
}

// ScriptNamed returns the script with that Name, or nil.
func ScriptNamed(name string) *Script {
	for _, script := range Scripts {
		if script.Name == name {
			return script
		}
	}
	return nil
}

// ScriptOf returns the script that has text as a digit, letter or syllable, or nil.
func ScriptOf(text string) *Script {
	for _, script := range Scripts {
		if _, _, ok := script.Split(text); ok {
			return script
		}
	}
	return nil
}

// Vowels returns the independent vowels.
func (s *Script) Vowels() []string { return s.Letters[:s.vowels] }

// Consonants returns the letters that can carry a vowel sign.
func (s *Script) Consonants() []string { return s.Letters[s.vowels:] }

// Bases returns the digits, then the letters.
func (s *Script) Bases() []string { return slices.Concat(s.Digits, s.Letters) }

// IsDigit reports whether text is one of the script's ten digits.
func (s *Script) IsDigit(text string) bool { return slices.Contains(s.Digits, text) }

// IsLetter reports whether text is one letter with no vowel sign.
func (s *Script) IsLetter(text string) bool { return slices.Contains(s.Letters, text) }

// IsConsonant reports whether text is one letter that can carry a vowel sign.
func (s *Script) IsConsonant(text string) bool { return slices.Contains(s.Consonants(), text) }

// Split parts one glyph's text into its digit or letter and its vowel sign, which may be empty.
func (s *Script) Split(text string) (base, sign string, ok bool) {
	if s.IsDigit(text) || s.IsLetter(text) {
		return text, "", true
	}
	for _, sign := range s.Signs {
		if base, found := strings.CutSuffix(text, sign); found && s.IsConsonant(base) {
			return base, sign, true
		}
	}
	return "", "", false
}
