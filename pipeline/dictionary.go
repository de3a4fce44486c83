package pipeline

import "vachak/pipeline/internal/lang/lexicon"

// DictionaryFile returns where Read looks for a language's Hunspell word list, or "" if it uses none.
// Words are read without one, but less well.
func DictionaryFile(lang string) string { return lexicon.File(lang) }
