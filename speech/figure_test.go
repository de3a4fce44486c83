package speech

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func say(lang, text string) string { return Wording{Lang: lang}.Lines(words(text)).String() }

// sayings checks rows of "language | written | said".
func sayings(t *testing.T, table string) {
	t.Helper()
	for row := range strings.Lines(strings.TrimSpace(table)) {
		cells := strings.Split(strings.TrimSpace(row), " | ")
		if got, want := say(cells[0], cells[1]), clean(cells[2]); clean(got) != want {
			t.Errorf("%s %q: said %q, want %q", cells[0], cells[1], got, cells[2])
		}
	}
}

func TestFractionsAndSlashes(t *testing.T) {
	sayings(t, `
		hi | १/२ गोली | आधा गोली
		ne | ३/४ कप र ¼ चम्चा | तीन चौथाइ कप र एक चौथाइ चम्चा
		gu | 1½ ચમચી, ૨ ૧/૨ કિલો, ૩½ કલાક, ૧¾ લિટર | દોઢ ચમચી, અઢી કિલો, સાડા ૩ કલાક, પોણા ૨ લિટર
		en | take 1 ½ or 2¼ spoons | take 1 and a half or 2 and a quarter spoons
		en | dose ½-0-½ or 1-0-1 | dose half, 0, half or 1, 0, 1
		en | dose 1/2-0-1/2 | dose half, 0, half
		gu | મકાન ૧૨/૪૫ | મકાન ૧૨ બાય ૪૫
		hi | 12/45 गांधी नगर | १२ बटा ४५ गांधी नगर
		hi | मकान नं. 1/2 | मकान नंबर १ बटा २
		ne | प्राप्ताङ्क ४५/५० | प्राप्ताङ्क ५० मा ४५
		en | 3/4 marks | 3 out of 4 marks`)
}

func TestAMarkIsNoFractionInMarksMode(t *testing.T) {
	for value, want := range map[string]string{"1/2": "Total 1 out of 2.", "42.5/50": "Total 42 point 5 out of 50.", "1-2": "Total 1, 2."} {
		if got := (Wording{Lang: "en"}).Remark(Total, Word{Text: value}).Text(); got != want {
			t.Errorf("%q is said as %q, want %q", value, got, want)
		}
	}
}

func TestTimesRangesAndDates(t *testing.T) {
	sayings(t, `
		hi | सुबह 10:30 बजे से | सुबह १० बजकर ३० मिनट से
		ne | बिहान ७:०० बजे | बिहान ७ बजे
		gu | સાંજે ૬.૧૫ વાગ્યે | સાંજે ૬ વાગીને ૧૫ મિનિટ
		gu | સમય 09:00 - 17:00 | સમય ૯ થી ૧૭ વાગ્યે
		en | at 9:05 pm or 9-10:30 | at 9 oh 5 pee em or 9 to 10 30
		gu | ૨-૩ દિવસ | ૨ થી ૩ દિવસ
		ne | १०–१५ दिन | १० देखि १५ दिन
		hi | ½-1 गोली, सत्र 2024-25 | आधा से १ गोली, सत्र २०२४ से २५
		en | won 3-1 in room 2-14 code 2345-6789 | won 3, 1 in room 2, 14 code 2345, 6789
		ne | २०८१।०५।३२ | मिति २०८१, ५, ३२
		ne | मिति २०८१ । ५ । १२ मा | मिति २०८१, ५, १२ मा
		gu | તા.૦૧/૦૨/૨૦૨૪ થી | તારીખ, ૧, ૨, ૨૦૨૪, થી
		hi | दिनांक 1/2 को | दिनांक १, २ को
		en | from 1.5.24-9.5.24 | from date 1, 5, 24 to 9, 5, 24
		en | sizes 10-20-30 | sizes 10, 20, 30`)
}

func TestAmountsAndDashes(t *testing.T) {
	sayings(t, `
		gu | કુલ રૂ. ૧,૨૫,૦૦૦/- | કુલ ૧૨૫૦૦૦ રૂપિયા
		hi | ₹1 ₹ 12.50 ₹0.05 ₹7.00 | १ रुपया, १२ रुपये ५० पैसे, ५ पैसे, ७ रुपये
		ne | रु.२.५० लाख मात्र | २ दशमलव ५ ० लाख रुपैयाँ मात्र
		en | Rs 12345678 only | 1 crore 23 lakh 45 thousand 678 rupees only
		hi | ₹ 500 रुपये दिए | ५०० रुपये दिए
		hi | चाय 40 रु. दूध 50 रु. | चाय ४० रुपये दूध ५० रुपये
		hi | कुल 40 रु. 50 पैसे | कुल ४० रुपये, ५० पैसे
		hi | साबुन 2 ₹ 40 ₹ 80 | साबुन २, ४० रुपये, ८० रुपये
		en | rice @ ₹40-50/kg | rice at the rate of 40 to 50 rupees per kg
		hi | चीनी -40 | चीनी, ४०
		gu | ખાંડ - ₹૪૦ ચોખા-૬૦/- | ખાંડ, ૪૦ રૂપિયા ચોખા, ૬૦ રૂપિયા
		en | -40/- | 40 rupees
		hi | रात में -5 डिग्री | रात में माइनस ५ डिग्री
		en | so 10-14 = -4 | so 10 minus 14 equals minus 4
		gu | ગુરૂ ૫ વાર | ગુરૂ ૫ વાર`+"\nen | ₹4\uFFFD0 | 4, unreadable, 0 rupees")
}

func TestTelephonesAbbreviationsAndSigns(t *testing.T) {
	sayings(t, `
		en | ring +91 98765 43210 | ring plus 9 1, 9 8 7 6 5, 4 3 2 1 0
		ne | फोन नं. ४४१२३ | फोन नम्बर ४ ४ १ २ ३
		gu | મો. 079-26578901 | મોબાઇલ, ૦ ૭ ૯, ૨ ૬ ૫ ૭ ૮ ૯ ૦ ૧
		en | earns 60000-70000 | earns 60000 to 70000
		gu | ડૉ. શાહ, તા. આણંદ | ડૉક્ટર શાહ, તાલુકો આણંદ
		hi | डॉ॰ वर्मा 5 कि.मी. दूर | डॉक्टर वर्मा ५ किलोमीटर दूर
		ne | डा. राई वि. सं. २०८१ | डाक्टर राई विक्रम संवत् २०८१
		en | Say no. I am No. 5 | Say no. I am number 5
		gu | Dr. Shah ની દવા Crocin 500mg | Doctor Shah ની દવા Crocin ૫૦૦ milligrams
		hi | राम & Sons #12, 2*3 ** | राम और Sons नंबर १२, २ गुणा ३ तारांकन
		hi | 10th की किताब | tenth की किताब
		en | 1 kg to ram7@mail.com | 1 kilogram to ram 7 at mail dot com`)
}

func TestEnglishWordsAloneAreSaidInEnglish(t *testing.T) {
	for _, lang := range []string{"gu", "ne", "hi"} {
		number := strings.TrimSpace(phonemes(t, lang, say(lang, "500")))
		said := phonemes(t, lang, say(lang, "Bank 500 mg"))
		if !strings.Contains(said, "(en)b'aNk") || !strings.Contains(said, strings.Trim(number, "_! ")) {
			t.Errorf("%s: %s, where 500 is %s", lang, said, number)
		}
	}
}

// inAnyDigits writes the digits of a text in one of the three scripts.
func inAnyDigits(t *rapid.T, text string) string {
	zero := rapid.SampledFrom([]rune("0૦०")).Draw(t, "zero")
	return strings.Map(func(r rune) rune {
		if isDigit(r) {
			return zero + r - '0'
		}
		return r
	}, text)
}

func TestAnAmountIsSaidAlikeHoweverItIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		lang := rapid.SampledFrom(languages).Draw(t, "lang")
		plain := fmt.Sprint(rapid.IntRange(2, 999_999_999).Draw(t, "rupees"))
		written := plain
		if rapid.Bool().Draw(t, "grouped") {
			for at := len(plain) - 3; at > 0; at -= 2 {
				written = written[:at] + "," + written[at:]
			}
		}
		form := rapid.SampledFrom([]string{"₹%s", "₹ %s", "Rs.%s/-", "રૂ. %s", "रु %s.00", "%s/-", "%s रु.", "- ₹%s", "-%s/-", "%s₹"}).Draw(t, "form")
		wording := Wording{Lang: lang}
		want := wording.finish(wording.inLakhs(plain) + " " + wording.book().Words.Rupees)
		if got := say(lang, inAnyDigits(t, fmt.Sprintf(form, written))); got != want {
			t.Fatalf("said %q, want %q", got, want)
		}
	})
}

func TestADateIsSaidAlikeHoweverItIsWritten(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		day, month, year := rapid.IntRange(1, 31).Draw(t, "day"), rapid.IntRange(1, 12).Draw(t, "month"), rapid.IntRange(1900, 2099).Draw(t, "year")
		form := rapid.SampledFrom([]string{"%d/%d/%d", "%02d-%02d-%d", "%d.%02d.%d", "%d।%d।%d", "%02d|%d|%d"}).Draw(t, "form")
		if got, want := say("en", inAnyDigits(t, fmt.Sprintf(form, day, month, year))), fmt.Sprintf("date %d, %d, %d", day, month, year); got != want {
			t.Fatalf("said %q, want %q", got, want)
		}
	})
}

func TestNoPromptHasAWordThatMisleads(t *testing.T) {
	for lang, misleading := range map[string]string{"hi": "नक़ल नकल ऋण जमा", "gu": "નકલ કાઢ્યું", "ne": "थिचिराख्नुहोस् सुरक्षित काटियो"} {
		file, err := phraseFiles.ReadFile("phrases/" + lang + ".toml")
		_, prompts, found := strings.Cut(clean(string(file)), " prompts ")
		if err != nil || !found {
			t.Fatal(lang, err)
		}
		for word := range strings.FieldsSeq(clean(misleading)) {
			if strings.Contains(prompts, word) {
				t.Errorf("%s says %s", lang, word)
			}
		}
	}
}
