package speech

import (
	"embed"
	"fmt"
	"strings"
	"sync"

	"github.com/pelletier/go-toml/v2"
	"golang.org/x/text/unicode/norm"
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
		Capital, Slash, Range, Times, Number, Rate, Per, Dot                 string
		Rupee, Rupees, Paise, Crore, Lakh, Thousand                          string
		Hour, Time, EarlyTime                                                string // on the hour, past it, and under ten minutes past it
		Ordinals                                                             []string
	}
	Fractions, Mixed map[string]string
	Cues             map[cue][]string
	Abbreviations    struct{ Anywhere, BeforeNumber, AfterNumber, BeforeWord map[string]string }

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
			err = toml.Unmarshal(norm.NFC.Bytes(data), books[lang])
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
	return english()
}

func english() *phrasebook { return phrasebooks()["en"] }

// fill puts values in place of a phrase's {names}, which are given in pairs.
func fill(phrase string, pairs ...string) string {
	return strings.NewReplacer(pairs...).Replace(phrase)
}
