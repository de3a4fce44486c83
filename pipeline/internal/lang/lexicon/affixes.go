package lexicon

// A Hunspell .aff file says which endings and prefixes a stem may take. Nepali's has some 500, which
// double the share of words that its dictionary knows. Only PFX and SFX rules are read.

import (
	"regexp"
	"strings"
)

// classes is a set of affix classes, a bit for each. Classes beyond the 64th are ignored.
type classes uint64

// affix is one rule: take strip off a stem that meets the condition, and put the affix on.
type affix struct {
	class     classes
	strip     string
	condition *regexp.Regexp
	further   classes // that the affixed word may take in turn
}

// affixes are the rules, by the text that they add.
type affixes struct {
	numbered           bool // classes are named by numbers with commas between, not by single characters
	names              map[string]classes
	prefixes, suffixes map[string][]affix
}

func parseAffixes(file string) affixes {
	a := affixes{names: map[string]classes{}, prefixes: map[string][]affix{}, suffixes: map[string][]affix{}}
	conditions := map[string]*regexp.Regexp{}
	for row := range strings.Lines(file) {
		fields := strings.Fields(row)
		if len(fields) >= 2 && fields[0] == "FLAG" {
			a.numbered = fields[1] == "num"
		}
		if len(fields) < 5 || fields[0] != "PFX" && fields[0] != "SFX" {
			continue
		}
		rules, pattern := a.suffixes, "(?:"+fields[4]+")$"
		if fields[0] == "PFX" {
			rules, pattern = a.prefixes, "^(?:"+fields[4]+")"
		}
		if conditions[pattern] == nil {
			conditions[pattern], _ = regexp.Compile(pattern) // a rule with a broken condition is passed over
		}
		added, further, _ := strings.Cut(fields[3], "/")
		if added = plain(strings.TrimPrefix(added, "0")); conditions[pattern] != nil {
			rules[added] = append(rules[added], affix{a.classesOf(fields[1]), strings.TrimPrefix(fields[2], "0"), conditions[pattern], a.classesOf(further)})
		}
	}
	return a
}

// classesOf reads a list of classes, and gives a bit to each that is new.
func (a affixes) classesOf(list string) (set classes) {
	separator := ""
	if a.numbered {
		separator = ","
	}
	for name := range strings.SplitSeq(list, separator) {
		if a.numbered { // Nepali's file writes 17X for 17, which Hunspell reads as far as it is a number
			name = name[:len(name)-len(strings.TrimLeft(name, "0123456789"))]
		}
		if _, known := a.names[name]; !known && name != "" {
			a.names[name] = 1 << len(a.names)
		}
		set |= a.names[name]
	}
	return set
}

// anyStem reports whether found is true of some stem from which one suffix makes word.
func (a affixes) anyStem(word string, found func(stem string, rule affix) bool) bool {
	for end := 1; end <= len(word); end++ {
		for _, rule := range a.suffixes[word[end:]] {
			if stem := word[:end] + rule.strip; found(stem, rule) && rule.condition.MatchString(stem) {
				return true
			}
		}
	}
	return false
}
