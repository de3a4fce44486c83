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
		costs = append(costs, m.Cost(word))
	}
	if !slices.IsSorted(costs) {
		t.Errorf("costs %.1f do not rise", costs)
	}
	if one, two := m.Cost("कमल"), m.Cost("कमल कमल"); math.Abs(two-2*one) > 1e-9 {
		t.Errorf("a word costs %g alone and %g twice", one, two)
	}
}

func TestNoNumberIsLikelierThanAnother(t *testing.T) {
	m := counted(t, 1000)
	if a, b := m.Cost("१०००"), m.Cost("९३७४"); a != b {
		t.Errorf("costs %g and %g", a, b)
	}
	if m.Cost("१०0०") <= m.Cost("१०००") {
		t.Error("a number in two kinds of digit costs no more")
	}
}

func TestAModelSurvivesItsFile(t *testing.T) {
	m := counted(t, 1000)
	file, err := m.Encode()
	if err != nil {
		t.Fatal(err)
	}
	if loaded, err := Decode(file); err != nil || loaded.Cost("कमलक") != m.Cost("कमलक") {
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
		if m.link() == nil && m.Cost("कमल १") < 0 {
			t.Error("a cost is negative")
		}
	})
}

func TestTokens(t *testing.T) {
	if got := strings.Join(Tokens("(गर्\u200dयो), ₹4.50 घर-बार। १०मी?"), " "); got != "गर्यो 0 घर बार . 0 ." {
		t.Errorf("got %s", got)
	}
}

func TestCommonWordsAndPairsHaveBonusesThatSurviveTheFile(t *testing.T) {
	m := counted(t, 1000)
	m.CountWords(map[string]float64{"नमक": 0.1, "मकर": 0.001}, func(symbols string) string { return symbols })
	m.CountPairs(slices.Repeat([][]string{{"क", "ख", "ग", "घ"}}, 10))
	file, _ := m.Encode()
	m, err := Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	common, _ := m.Familiarity("नमक")
	rare, met := m.Familiarity("मकर")
	if _, strange := m.Familiarity("कमल"); common <= rare || !met || strange {
		t.Errorf("bonuses %g and %g; met %v and %v", common, rare, met, strange)
	}
	if seen, unseen, unknown := m.Affinity("क", "ख"), m.Affinity("क", "ग"), m.Affinity("च", "ख"); seen <= 0 || unseen >= 0 || unknown != 0 {
		t.Errorf("affinities %g, %g and %g", seen, unseen, unknown)
	}
}
