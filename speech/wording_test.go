package speech

import (
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"
)

var languages = []string{"gu", "ne", "hi", "en"}

// words splits text at spaces. A leading ? marks a word as doubtful.
func words(text string) []Word {
	var line []Word
	for field := range strings.FieldsSeq(text) {
		word, doubtful := strings.CutPrefix(field, "?")
		line = append(line, Word{word, doubtful})
	}
	return line
}

func TestLines(t *testing.T) {
	for _, c := range []struct{ lang, text, want string }{
		{"gu", "૪૫ ૧૨", "૪૫, ૧૨"},
		{"ne", "45 ૪૫", "४५, ४५"},
		{"gu", "४५", "૪૫"},
		{"en", "007 0 12345 1234567", "0 0 7, 0, 12345, 1 2 3 4 5 6 7"},
		{"en", "1,00,000 12,34", "1 lakh, 12, 34"},
		{"en", "2.50 .5 Rs.5", "2 point 5 0, point 5, 5 rupees"},
		{"en", "-5 3+1.5 1.5-2", "minus 5, 3, plus, 1 point 5, 1 point 5 to 2"},
		{"ne", "४५/५० २०८१/८२", "४५ बटा ५०, २०८१ बटा ८२"},
		{"en", "12/5/2024", "date 12, 5, 2024"},
		{"hi", "१२-५-२०२४", "तारीख़ १२, ५, २०२४"},
		{"en", "45\uFFFD \uFFFD\uFFFD7", "4 5, unreadable, unreadable, unreadable, 7"},
		{"gu", "?\uFFFD\uFFFD", "વંચાતું નથી"},
		{"en", "1 ?2 3", "1, <doubt> perhaps, 2, 3"},
		{"gu", "ક ખ ક્ષ કિ ઈ ા", "ક, ખ, ક્ષ, કિ, દીર્ઘ ઈ, કાનો"},
		{"ne", "मेरो घर नेपाल।", "मेरो घर नेपाल।"},
		{"en", "[[hello]] \x01there", "hello there"},
	} {
		if got := (Wording{Lang: c.lang}).Lines(words(c.text)).String(); got != c.want {
			t.Errorf("%s %q: said %q, want %q", c.lang, c.text, got, c.want)
		}
	}
}

func TestDigitByDigit(t *testing.T) {
	got := Wording{Lang: "gu", DigitByDigit: true}.Lines(words("૪૫ ૧૨.૫")).String()
	if want := "૪ ૫, ૧ ૨ પોઇન્ટ ૫"; got != want {
		t.Errorf("said %q, want %q", got, want)
	}
}

func TestSpellNamesSigns(t *testing.T) {
	got := Wording{Lang: "ne"}.Spell(words("क्या ?४\uFFFD")).String()
	if want := "संयुक्त अक्षर, क, हलन्त, य, आकार <doubt> सायद, ४, पढ्न सकिएन"; got != want {
		t.Errorf("said %q, want %q", got, want)
	}
}

var notSignificant, mayBeFraction = regexp.MustCompile(`[^1-9]`), regexp.MustCompile(`[123]/[234]|[½¼¾⅓⅔]`)

func checkWording(t interface{ Fatalf(string, ...any) }, text string) {
	said := Wording{Lang: "en"}.Lines([]Word{{Text: text}}).String()
	if strings.ContainsAny(said, "[]\uFFFD") || strings.ContainsFunc(said, unicode.IsControl) {
		t.Fatalf("%q reaches the voice as %q", text, said)
	}
	if strings.Contains(text, unreadable) && !strings.Contains(said, "unreadable") {
		t.Fatalf("%q is said as %q, with no word of what is unreadable", text, said)
	}
	// Zeros may become lakhs, and a fraction may become a word. Every other digit is said, in its order.
	significant := func(text string) string { return notSignificant.ReplaceAllString(text, "") }
	if !mayBeFraction.MatchString(clean(text)) && significant(said) != significant(clean(text)) {
		t.Fatalf("%q is said as %q, with other digits", text, said)
	}
	for _, lang := range languages {
		if said := (Wording{Lang: lang}).Lines([]Word{{text, true}}).Text(); strings.ContainsAny(said, "[]<>{}₹½¼¾&@*#/\x01\x02\x03") {
			t.Fatalf("%q reaches the %s voice as %q", text, lang, said)
		}
	}
}

func TestWordingKeepsDigitsAndDropsCommands(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		pieces := append(strings.Split("00129૪५  .,/--:[]।?(<\x01\n\uFFFDકા્a₹½¾&@*#=+", ""), "10", "2024", "Rs.", "/-", "kg", "phone", "date", "lakh", "pm")
		checkWording(t, strings.Join(rapid.SliceOf(rapid.SampledFrom(pieces)).Draw(t, "text"), ""))
	})
}

func FuzzWording(f *testing.F) {
	f.Add("-૪૫/50 [[a]] 1,000.\uFFFD")
	f.Add("Dr. A ₹ 1,25,000.50/- 1½-2 kg 9:05 pm २०८१।५।१२ +91 98765 43210 a@b.in")
	f.Fuzz(func(t *testing.T, text string) { checkWording(t, text) })
}

func TestEveryPromptHasAToneAndAPhraseOfItsOwn(t *testing.T) {
	for _, lang := range languages {
		wording := Wording{Lang: lang}
		if got := len(wording.book().Prompts); got != len(promptTones) {
			t.Errorf("%s has %d phrases for %d prompts", lang, got, len(promptTones))
		}
		seen := map[string]bool{"": true}
		for prompt := range promptTones {
			script := wording.Prompt(prompt, 7)
			if text := script[1].text; len(script[0].tone.samples()) == 0 || seen[text] || strings.Contains(text, "{") {
				t.Errorf("%s %s is %q", lang, prompt, script)
			}
			seen[script[1].text] = true
		}
	}
}

func phonemes(t *testing.T, lang, text string) string {
	t.Helper()
	program := exec.Command("espeak-ng", "-q", "-x", "-b", "1", "-v", lang, "--stdin")
	program.Stdin = strings.NewReader(text + "\n")
	output, err := program.Output()
	if err != nil {
		t.Fatalf("espeak-ng: %v", err)
	}
	return string(output)
}

// espeak-ng marks a switch of language in its phonemes as "(en)".
func TestVoiceNeverLeavesItsLanguage(t *testing.T) {
	for _, lang := range languages {
		wording := Wording{Lang: lang}
		script := wording.Lines(words("45 ૪૫ ४५/५० 1-2-2024 -5 2.5 3+4=7 50% ½ 1¾ ₹2.50 2-3 & @ * # 10:30 ?7 \uFFFD"))
		for prompt := range promptTones {
			script = append(script, wording.Prompt(prompt, 7)...)
		}
		for name := range wording.book().Names {
			script = append(script, wording.Spell(words(name))...)
		}
		var text strings.Builder
		for _, p := range script {
			text.WriteString(p.text + "\n\n")
		}
		for line := range strings.Lines(phonemes(t, lang, text.String())) {
			if strings.Contains(line, "(") {
				t.Errorf("%s: %s", lang, line)
			}
		}
	}
}

func TestEveryLetterSoundsApart(t *testing.T) {
	devanagari := "अ आ इ ई उ ऊ ऋ ए ऐ ओ औ अं अः क ख ग घ ङ च छ ज झ ञ ट ठ ड ढ ण त थ द ध न प फ ब भ म य र ल व श ष स ह क्ष त्र ज्ञ"
	for lang, letters := range map[string]string{
		"gu": "અ આ ઇ ઈ ઉ ઊ ઋ એ ઐ ઓ ઔ અં અઃ ક ખ ગ ઘ ચ છ જ ઝ ટ ઠ ડ ઢ ણ ત થ દ ધ ન પ ફ બ ભ મ ય ર લ વ શ ષ સ હ ળ ક્ષ જ્ઞ ત્ર શ્ર",
		"ne": devanagari, "hi": devanagari,
	} {
		clauses := map[string]bool{}
		for clause := range strings.Lines(phonemes(t, lang, Wording{Lang: lang}.Lines(words(letters)).String())) {
			clauses[strings.TrimSpace(clause)] = true
		}
		delete(clauses, "")
		if want := len(words(letters)); len(clauses) != want {
			t.Errorf("%s: %d letters make %d different clauses: %v", lang, want, len(clauses), clauses)
		}
	}
}

func TestEveryRemarkIsSaidInEveryLanguage(t *testing.T) {
	for _, lang := range languages {
		wording := Wording{Lang: lang}
		var all string
		for remark, english := range phrasebooks()["en"].Remarks {
			phrase := wording.book().Remarks[remark]
			if phrase == "" || strings.Contains(phrase, "{value}") != strings.Contains(english, "{value}") {
				t.Errorf("%s %s is %q", lang, remark, phrase)
			}
			all += wording.Remark(remark, Word{Text: "12.5"}).Text() + " "
		}
		if said := phonemes(t, lang, all); strings.Contains(said, "(en)") {
			t.Errorf("%s slips into English: %s", lang, said)
		}
	}
}

func TestAnIDIsSaidACharacterAtATime(t *testing.T) {
	for id, want := range map[string]string{"120": "નંબર ૧ ૨ ૦.", "[[A1": "નંબર A, ૧."} {
		if got := (Wording{Lang: "gu"}).Remark(CandidateID, Word{Text: id}).Text(); got != want {
			t.Errorf("%q is said as %q, want %q", id, got, want)
		}
	}
}
