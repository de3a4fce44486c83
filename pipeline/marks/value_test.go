package marks

import "testing"

func TestCleanValue(t *testing.T) {
	for typed, want := range map[string]string{
		"": "", "  ": "", "7": "7", "007": "7", "0": "0", "2.50": "2.5", ".5": "0.5", "½": "0.5", "૨½": "2.5", "२.५": "2.5", "1/2": "0.5",
		"2 1/2": "2.5", "2.25": "2.25", "-": "x", "X": "x", "3 + 1½": "3+1.5", "3+-": "3+x", "\u00a05\t": "5",
	} {
		if got, err := CleanValue(typed); got != want || err != nil {
			t.Errorf("%q gives %q, %v; want %q", typed, got, err, want)
		}
	}
	for _, typed := range []string{"2,5", "21/2", "1 2", "-3", "1e2", "1000", "3+", "=1+1", "?", "NaN", "2.125", "."} {
		if got, err := CleanValue(typed); err == nil {
			t.Errorf("%q was taken as %q", typed, got)
		}
	}
}

func TestPoints(t *testing.T) {
	for value, want := range map[string]float64{"": 0, "x": 0, "2.5": 2.5, "3+x+0.25": 3.25, "0.1+0.2": 0.3} {
		if got, ok := Points(value); got != want || !ok {
			t.Errorf("%q is worth %v, %v", value, got, ok)
		}
	}
	if _, ok := Points(Illegible); ok {
		t.Error("an illegible cell has a worth")
	}
}

func FuzzCleanValue(f *testing.F) {
	for _, seed := range []string{"2 1/2", "૩+.5", "x", "00.50", "++"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, typed string) {
		value, err := CleanValue(typed)
		if err != nil {
			return
		}
		if _, ok := Points(value); !ok {
			t.Errorf("%q became %q, which has no worth", typed, value)
		}
		if again, _ := CleanValue(value); again != value && len(value) <= longestValue {
			t.Errorf("%q became %q, and then %q", typed, value, again)
		}
	})
}
