package speech

import (
	"embed"
	"fmt"
	"sync"

	"github.com/pelletier/go-toml/v2"
)

// The phrases are kept out of the code so that a translator can review them.
//
//go:embed phrases/*.toml
var phraseFiles embed.FS

// phrasebook holds everything that is said in one language.
type phrasebook struct {
	Zero  string // the digit zero of the script that the voice reads
	Words struct {
		Unreadable, Perhaps, Point, Minus, Date, OutOf, Reph, Conjunct, Rare string
		DateLabels                                                           []string
	}
	Names    map[string]string // for symbols, lone signs, and letters that sound alike
	Spelling map[string]string // for punctuation and rare letters, which are named only in spelling
	Digits   map[string]string // for the digits of other scripts, by their zero
	Prompts  map[Prompt]string
	Remarks  map[Remark]string
}

var phrasebooks = sync.OnceValue(func() map[string]*phrasebook {
	books := map[string]*phrasebook{}
	for _, lang := range []string{"gu", "ne", "hi", "en"} {
		books[lang] = new(phrasebook)
		data, err := phraseFiles.ReadFile("phrases/" + lang + ".toml")
		if err == nil {
			err = toml.Unmarshal(data, books[lang])
		}
		if err != nil {
			panic(fmt.Sprintf("speech: embedded phrases for %s: %v", lang, err))
		}
	}
	return books
})

// book returns the language's phrases. An unknown language gets English, and Render refuses it.
func (w Wording) book() *phrasebook {
	if book, ok := phrasebooks()[w.Lang]; ok {
		return book
	}
	return phrasebooks()["en"]
}
