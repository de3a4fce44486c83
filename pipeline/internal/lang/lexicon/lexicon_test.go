package lexicon

import (
	"math"
	"slices"
	"strings"
	"testing"

	"vachak/pipeline/internal/lang/orthography"
)

func counted(t testing.TB, mostRuns int) *Model {
	t.Helper()
	m, err := Count("ne", map[string]float64{"कमल": 30, "कलम": 20, "कमला": 5, "मकर": 2, "नमक": 1}, mostRuns)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func costOf(m *Model, symbols string) (total float64) {
	var context Context
	for _, symbol := range symbols {
		next, cost := m.Next(context, orthography.Index(symbol))
		context, total = next, total+cost
	}
	return total + m.End(context)
}

func TestChancesAfterAnyRunSumToOne(t *testing.T) {
	for _, mostRuns := range []int{20, 1000} {
		m := counted(t, mostRuns)
		for node := range m.Symbols {
			var sum float64
			for symbol := range orthography.Symbols {
				_, cost := m.follow(int32(node), byte(symbol))
				sum += math.Exp(-cost)
			}
			if math.Abs(sum-1) > 0.12 { // costs are rounded
				t.Errorf("with %d runs, the chances after node %d sum to %.3f", mostRuns, node, sum)
			}
		}
	}
}

func TestCommonWordsCostLess(t *testing.T) {
	m := counted(t, 1000)
	var costs []float64
	for _, word := range []string{"कमल", "कमला", "नमक", "लकम", "झठञ"} {
		costs = append(costs, costOf(m, word))
	}
	if !slices.IsSorted(costs) {
		t.Errorf("costs %.1f do not rise", costs)
	}
	if one, two := costOf(m, "कमल"), costOf(m, "कमल कमल"); math.Abs(two-2*one) > 1e-9 {
		t.Errorf("a word costs %g alone and %g twice", one, two)
	}
}

func TestNoNumberIsLikelierThanAnother(t *testing.T) {
	m := counted(t, 1000)
	if a, b := costOf(m, "१०००"), costOf(m, "९३७४"); a != b {
		t.Errorf("costs %g and %g", a, b)
	}
	if costOf(m, "१०0०") <= costOf(m, "१०००") {
		t.Error("a number in two kinds of digit costs no more")
	}
}

func TestAModelSurvivesItsFile(t *testing.T) {
	m := counted(t, 1000)
	file, err := m.Encode()
	if err != nil {
		t.Fatal(err)
	}
	if loaded, err := Decode(file); err != nil || costOf(loaded, "कमलक") != costOf(m, "कमलक") {
		t.Errorf("the loaded model differs, or %v", err)
	}
	m.Children[0] = 0
	file, _ = m.Encode()
	if _, err := Decode(file); err == nil || !strings.Contains(err.Error(), "damaged") {
		t.Errorf("a broken tree gives %v", err)
	}
}

func FuzzLink(f *testing.F) {
	m := counted(f, 20)
	f.Add(m.Symbols, m.Children)
	f.Fuzz(func(t *testing.T, symbols, children []byte) {
		m := Model{Symbols: symbols, Costs: symbols, Backoffs: symbols, Children: children}
		if m.link() == nil && costOf(&m, "कमल १") < 0 {
			t.Error("a cost is negative")
		}
	})
}

func TestDictionaryEntries(t *testing.T) {
	d := NewDictionary(entries("\ufeff4\r\nघर/12,7\r\n\r\nपानी\tpo:noun\r\nઘર"))
	for word, want := range map[string]bool{"घर": true, "पानी": true, "ઘર": true, "4": false, "घर/12,7": false, "": false} {
		if d.Has(word) != want {
			t.Errorf("has %q: %v", word, !want)
		}
	}
	if NewDictionary(Installed("xx")).Has("घर") || (Dictionary{}).Has("घर") {
		t.Error("no dictionary has a word")
	}
}

func FuzzEntries(f *testing.F) {
	f.Add("1\nघर/1\n")
	f.Fuzz(func(t *testing.T, file string) {
		for word := range entries(file) {
			if word == "" || strings.ContainsAny(word, "/\r\n") {
				t.Errorf("entry %q", word)
			}
		}
	})
}
