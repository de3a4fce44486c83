package lexicon

import "path/filepath"

// File returns the path of a language's .dic file, installed or not, or "" if the language has none.
func File(lang string) string {
	if dictionaryFiles[lang] == "" {
		return ""
	}
	return filepath.Join(dictionaryFolder, dictionaryFiles[lang])
}
