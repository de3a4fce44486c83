package lexicon

import "testing"

const (
	testStems   = "\ufeff5\r\nघर/15,18\r\n\r\nपानी\tpo:noun\r\nगर्/1\r\nખા/1\r\nઘર"
	testAffixes = `FLAG num
PFX 17 Y 1
PFX 17 0 न .
SFX 1 Y 3
SFX 1 ् ेका/18X ्
SFX 1 0 नु/17X .
SFX 1 0 यो ्
SFX 15 0 मा .
SFX 18 0 हरू .
SFX 18 0 ले [
`
)

func TestADictionaryKnowsItsStemsWithTheirAffixes(t *testing.T) {
	d := ParseDictionary(testStems, testAffixes)
	for _, word := range []string{"घर", "पानी", "ઘર", "घरमा", "घरहरू", "गरेका", "गरेकाहरू", "नगर्नु", "गर्यो", "गर्\u200dयो"} {
		if !d.Has(word) {
			t.Errorf("it lacks %s", word)
		}
	}
	for _, word := range []string{"", "5", "घर/15,18", "पानीमा", "गर्हरू", "गरेकामा", "नगर्यो", "नघर", "ખાयो", "घरले", "मा"} {
		if d.Has(word) {
			t.Errorf("it has %s", word)
		}
	}
	if InstalledDictionary("xx").Has("घर") || (Dictionary{}).Has("घर") {
		t.Error("no dictionary has a word")
	}
}

func TestClassesMayBeSingleCharacters(t *testing.T) {
	if d := ParseDictionary("1\ncat/AB\ndog/A", "SFX B 0 s ."); !d.Has("cats") || d.Has("dogs") {
		t.Error("the wrong word takes the suffix")
	}
}

func FuzzDictionary(f *testing.F) {
	f.Add(testStems, testAffixes, "नगरेकाहरू")
	f.Fuzz(func(t *testing.T, dic, aff, word string) {
		d := ParseDictionary(dic, aff)
		if ParseDictionary(dic, "").Has(word) && !d.Has(word) {
			t.Errorf("the affixes hide the stem %q", word)
		}
	})
}
