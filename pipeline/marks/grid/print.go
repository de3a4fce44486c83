package grid

import (
	"fmt"
	"strings"

	"github.com/makiuchi-d/gozxing"
	"github.com/makiuchi-d/gozxing/qrcode"

	"vachak/pipeline/marks"
	"vachak/pipeline/marks/internal/press"
)

type wording struct{ title, name, advice string }

var wordings = map[string]wording{
	"en": {"Handwriting samples", "Name", "Copy the start of each row into its five boxes, in your usual hand."},
	"gu": {"હસ્તાક્ષરના નમૂના", "નામ", "દરેક હારની શરૂઆતમાં જે છે તે તેના પાંચેય ખાનામાં તમારી રોજની રીતે લખો."},
	"ne": {"हस्तलेखनका नमुना", "नाम", "हरेक हारको सुरुमा भएको कुरा त्यसका पाँचै कोठामा सधैँझैँ लेख्नुहोस्।"},
	"hi": {"लिखावट के नमूने", "नाम", "हर पंक्ति के आरंभ में जो है, उसे उसके पाँचों खानों में हमेशा की तरह लिखें।"},
}

// Print returns a PDF of A4 pages that ask for each digit, letter or mark, as named by as, in gu, ne,
// hi or en. It needs the Debian package fonts-noto-core.
func Print(lang, as string) ([]byte, error) {
	specs, err := pagesFor(lang, as)
	if err != nil {
		return nil, err
	}
	pages := make([]*press.Page, len(specs))
	for i, s := range specs {
		if pages[i], err = s.print(); err != nil {
			return nil, err
		}
	}
	return press.PDF(wordings[lang].title, pages...)
}

func (s pageSpec) print() (*press.Page, error) {
	const titleSize, promptSize, nameRoom = 8, 6, 16
	page, words, width := ruled(s.lang), wordings[s.lang], codeBox.X-left-8
	page.Text(press.Box{X: left, Y: 14, W: width, H: 14}, fmt.Sprintf("%s %s", words.title, s.numerals(fmt.Sprint(s.number))), titleSize, false)
	page.Text(press.Box{X: left, Y: 33, W: nameRoom, H: 6}, words.name, labelSize, false)
	page.Rule(press.Box{X: left + nameRoom, Y: 38, W: width - nameRoom})
	page.Text(press.Box{X: left, Y: 44, W: width, H: 6}, words.advice, labelSize, false)
	for row, text := range s.texts {
		page.Cell(boxAt(row, 0), s.prompt(text), promptSize)
	}
	// At no given size a module is one dot, and the quiet zone is included.
	modules, err := qrcode.NewQRCodeWriter().Encode(s.code(), gozxing.BarcodeFormat_QR_CODE, 0, 0, map[gozxing.EncodeHintType]any{gozxing.EncodeHintType_ERROR_CORRECTION: "M"})
	if err != nil {
		return nil, err
	}
	page.Stamp(press.Box{X: codeBox.X + 1, Y: codeBox.Y + 1, W: codeBox.W - 2, H: codeBox.H - 2}, modules)
	return page, nil
}

func (s pageSpec) prompt(text string) string {
	if s.as != asMark {
		return text
	}
	return s.numerals(strings.NewReplacer("0.5", "½", ".5", "½", marks.Struck, "–").Replace(text))
}

func (s pageSpec) numerals(text string) string {
	for digit, glyph := range s.script.Digits {
		text = strings.ReplaceAll(text, fmt.Sprint(digit), glyph)
	}
	return text
}
