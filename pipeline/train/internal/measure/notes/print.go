package notes

import (
	"errors"
	"fmt"
	"image"
	"image/draw"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/internal/lang/language"
	"vachak/pipeline/internal/synth"
	"vachak/pipeline/train/internal/dataset"
)

const (
	labelsHeader = "image\tlang\ttext\twriter\n"
	lineLength   = 22 // ems
	pageMargin   = 2  // ems
)

// wellFormed matches whole syllables, of Gujarati or of Devanagari. Word lists from the web hold much else.
var wellFormed = regexp.MustCompile(`^(?:(?:[અ-ઔ]|(?:[ક-હ]઼?્)*[ક-હ]઼?[ા-ૌ]?)[ઁંઃ]?)+્?$|^(?:(?:[अ-औ]|(?:[क-ह]़?्)*[क-ह]़?[ा-ौ]?)[ँंः]?)+्?$`)

type printCommand struct {
	Lang  string   `required:"" enum:"gu,ne,hi" help:"The language. Its pages replace any that the folder has; those of others stay."`
	Words string   `required:"" placeholder:"FILE" help:"A word list, one a line. All its words are equally likely."`
	Out   string   `required:"" placeholder:"DIR" help:"The folder to write."`
	Pages int      `default:"3" help:"How many in each font."`
	Seed  uint64   `default:"1"`
	Fonts []string `arg:"" help:"TrueType or OpenType files."`
}

func (c *printCommand) Run() error {
	words, err := readWords(c.Words)
	if err != nil {
		return err
	}
	table, err := c.otherLabels()
	if err != nil {
		return err
	}
	for _, path := range c.Fonts {
		font, err := synth.LoadFont(path)
		if err != nil {
			return err
		}
		family := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		for number := 1; number <= c.Pages; number++ {
			name := fmt.Sprintf("%s-%s-%d.png", c.Lang, family, number)
			picture, text, err := typesetter{font, c.Lang, words, randomFor(c.Seed, name)}.page()
			if err == nil {
				err = savePNG(filepath.Join(c.Out, name), picture)
			}
			if err != nil {
				return err
			}
			table += strings.Join([]string{name, c.Lang, text, family}, "\t") + "\n"
		}
	}
	return os.WriteFile(filepath.Join(c.Out, dataset.LabelsFile), []byte(table), 0o644)
}

// otherLabels returns the folder's table without the rows of this language.
func (c *printCommand) otherLabels() (string, error) {
	path := filepath.Join(c.Out, dataset.LabelsFile)
	old, err := os.ReadFile(path)
	switch {
	case errors.Is(err, os.ErrNotExist):
		return labelsHeader, nil
	case err != nil:
		return "", err
	case !strings.HasPrefix(string(old), labelsHeader):
		return "", fmt.Errorf("%s is not a table of printed pages: choose another folder", path)
	}
	var table strings.Builder
	for line := range strings.Lines(string(old)) {
		if !strings.Contains(line, "\t"+c.Lang+"\t") {
			table.WriteString(line)
		}
	}
	return table.String(), nil
}

func readWords(path string) (words []string, err error) {
	list, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for word := range strings.FieldsSeq(norm.NFC.String(strings.TrimPrefix(string(list), "\ufeff"))) {
		if wellFormed.MatchString(word) {
			words = append(words, word)
		}
	}
	if len(words) == 0 {
		return nil, fmt.Errorf("%s has no Gujarati or Devanagari word in UTF-8", path)
	}
	return words, nil
}

// typesetter sets random words in one font.
type typesetter struct {
	font  *synth.Font
	lang  string
	words []string
	rng   *rand.Rand
}

// page returns a few lines, of about 8 to 14 points at 300 dpi, and their label.
func (c typesetter) page() (*image.Gray, string, error) {
	em, lines := 32+c.rng.IntN(28), make([]string, 3+c.rng.IntN(4))
	pitch, space := int(synth.Between(c.rng, 1.35, 1.8)*float64(em)), int(synth.Between(c.rng, 0.25, 0.35)*float64(em))
	picture := convert.WhiteGray(image.Rect(0, 0, (lineLength+2*pageMargin)*em, len(lines)*pitch+2*pageMargin*em))
	for i := range lines {
		var set []string
		for at := image.Pt(pageMargin*em, (pageMargin+1)*em+i*pitch); ; {
			word, cover, advance, err := c.word(em)
			if err != nil {
				return nil, "", err
			}
			if at.X+advance > (pageMargin+lineLength)*em && len(set) > 0 {
				break
			}
			draw.DrawMask(picture, cover.Rect.Add(at), image.Black, image.Point{}, cover, cover.Rect.Min, draw.Over)
			set, at.X = append(set, word), at.X+advance+space
		}
		lines[i] = strings.Join(set, " ")
	}
	return picture, strings.Join(lines, `\n`), nil
}

// word prints a word or a number, perhaps with a stop. It draws again if the font lacks a character.
func (c typesetter) word(em int) (word string, cover *image.Alpha, advance int, err error) {
	const tries, numberShare, stopShare = 50, 0.07, 0.18
	zero, stops := '०', []string{",", ",", "।", "।", "?", "!"}
	if script, _ := language.ScriptFor(c.lang); script == language.Gujarati {
		zero, stops = '૦', []string{",", ",", ".", ".", "?", "!"}
	}
	for range tries {
		if word = synth.Pick(c.rng, c.words); synth.Chance(c.rng, numberShare) {
			word = strings.Map(func(r rune) rune { return r - '0' + zero }, strconv.Itoa(int(synth.LogBetween(c.rng, 1, 1e5))))
		}
		if synth.Chance(c.rng, stopShare) {
			word += synth.Pick(c.rng, stops)
		}
		if cover, advance, err = c.font.Print(word, c.lang, em); err == nil {
			break
		}
	}
	return word, cover, advance, err
}
