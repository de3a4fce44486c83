// Package orthography turns Gujarati and Devanagari text into the symbols that an eye meets along a
// line, and back, and knows which runs of symbols are well-formed syllables.
//
// Both scripts share one set of symbols, named by Devanagari's characters. They come in visual order:
// ि before its consonants, and a reph after the vowel sign. What is drawn from parts is spelt from
// parts, so that ो is ा and े, and आ is अ and ा.
package orthography

import (
	"slices"
	"strings"
)

// Symbols with a part of their own to play.
const (
	Space      = ' '
	Virama     = '्'
	Nukta      = '़'
	ShortI     = 'ि'
	Reph       = '^'
	Unreadable = '\uFFFD'
)

// The symbols, by kind.
const (
	Consonants    = "कखगघङचछजझञटठडढणतथदधनपफबभमयरलळवशषसह"
	Vowels        = "अइईउऊऋए"
	VowelSigns    = "ािीुूृेैॅ"
	Finals        = "ंँः"
	NativeDigits  = "०१२३४५६७८९"
	WesternDigits = "0123456789"
	Punctuation   = `।,.-?!:;()"'/%+=`
	Latin         = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	Fractions     = "½¼¾"
	Abbreviations = "₹&@*#" // each stands for a word
)

// Symbols lists them all. Its order is part of the format of line models and language models, so
// new symbols go at the end.
var Symbols = []rune(string(Space) + Consonants + Vowels + VowelSigns + Finals + string([]rune{Virama, Nukta, Reph, 'ॐ'}) +
	NativeDigits + WesternDigits + Punctuation + string(Unreadable) + Latin + Fractions + Abbreviations)

// Index returns the place of a symbol in Symbols, or -1.
func Index(symbol rune) int { return slices.Index(Symbols, symbol) }

// IsDigit reports whether a symbol is a digit, native or Western.
func IsDigit(symbol rune) bool { return strings.ContainsRune(NativeDigits+WesternDigits, symbol) }

// IsPunctuation reports whether a symbol is a mark of punctuation.
func IsPunctuation(symbol rune) bool { return strings.ContainsRune(Punctuation, symbol) }

// IsLetter reports whether a symbol is a consonant or an independent vowel.
func IsLetter(symbol rune) bool { return strings.ContainsRune(Consonants+Vowels, symbol) }

// IsLatin reports whether a symbol is a letter of English.
func IsLatin(symbol rune) bool {
	return symbol >= 'a' && symbol <= 'z' || symbol >= 'A' && symbol <= 'Z'
}
