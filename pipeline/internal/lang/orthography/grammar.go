package orthography

import (
	"strings"

	"vachak/pipeline/internal/lang/language"
)

// State is how far a syllable has got. Its zero value is between syllables.
type State uint8

const (
	between State = iota
	afterConsonant
	afterNukta
	afterVirama
	// The same three in a syllable that began with ि, which takes no other vowel sign.
	iAfterConsonant
	iAfterNukta
	iWantsConsonant
	afterStem // ा on a consonant
	afterSign
	afterA
	afterAA
	afterE
	wantsFinal
)

// Next returns the state after one more symbol, and whether that symbol may come here.
func (s State) Next(symbol rune, script *language.Script) (State, bool) {
	is := func(kind string) bool { return strings.ContainsRune(kind, symbol) }
	bare, iBare := s == afterConsonant || s == afterNukta, s == iAfterConsonant || s == iAfterNukta
	switch {
	case is(Consonants) && s == iWantsConsonant:
		return iAfterConsonant, true
	case is(Consonants):
		return afterConsonant, true
	case s == iWantsConsonant:
		return between, false
	case symbol == Nukta:
		return s + 1, s == afterConsonant || s == iAfterConsonant
	case symbol == Virama && iBare:
		return iWantsConsonant, true
	case symbol == Virama:
		return afterVirama, bare
	case symbol == ShortI:
		return iWantsConsonant, s != afterVirama
	case symbol == Reph:
		return wantsFinal, bare || iBare || s == afterStem || s == afterSign
	case is(Finals):
		return between, s != between && s != afterVirama
	case is(VowelSigns):
		return s.withSign(symbol, bare, script)
	case symbol == 'अ':
		return afterA, true
	case symbol == 'ए':
		return afterE, script != language.Gujarati
	case is(Vowels):
		return wantsFinal, true
	}
	return between, Index(symbol) >= 0
}

func (s State) withSign(sign rune, bare bool, script *language.Script) (State, bool) {
	onTop := strings.ContainsRune("ेैॅ", sign)
	switch {
	case bare && sign == 'ा':
		return afterStem, true
	case bare:
		return afterSign, true
	case s == afterStem:
		return afterSign, onTop
	case s == afterA && sign == 'ा':
		return afterAA, true
	case s == afterA:
		return wantsFinal, onTop && script == language.Gujarati
	}
	return wantsFinal, onTop && (s == afterAA || s == afterE && sign != 'ै')
}

// Complete reports whether writing may end in this state.
func (s State) Complete() bool { return s != iWantsConsonant }

// WellFormed reports whether symbols are whole syllables of a script.
func WellFormed(symbols string, script *language.Script) bool {
	state := between
	for _, symbol := range symbols {
		next, ok := state.Next(symbol, script)
		if !ok {
			return false
		}
		state = next
	}
	return state.Complete()
}
