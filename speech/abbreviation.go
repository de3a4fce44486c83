package speech

import "strings"

// abbreviation says the longest abbreviation that starts here in full. Its dots end no sentence.
func (p place) abbreviation() (said string, length int) {
	if !isLetter(firstRune(p.rest)) || p.marks {
		return "", 0
	}
	try := func(table map[string]string, fits func(after string) bool) (found bool) {
		for short, full := range table {
			if n := writtenLength(p.rest, short); n > length && fits(p.rest[n:]) {
				said, length, found = full, n, true
			}
		}
		return found
	}
	for _, book := range []*phrasebook{p.book(), english()} {
		tables := book.Abbreviations
		if try(tables.AfterNumber, func(string) bool { return endsWithNumber(p.before) }) {
			if count := strings.Fields(p.nearBefore()); count[len(count)-1] == "1" {
				said = strings.TrimSuffix(said, "s")
			}
			if after := p.rest[length:]; strings.HasPrefix(after, ". ") {
				length++
			}
		}
		try(tables.BeforeNumber, func(after string) bool { return startsWithNumber(strings.TrimLeft(after, " :-+")) })
		try(tables.BeforeWord, func(after string) bool { return isLetter(firstRune(strings.TrimLeft(after, " :-"))) })
		// In a row of separate letters, one without a dot is just a letter.
		try(tables.Anywhere, func(after string) bool { return p.prose || strings.HasSuffix(p.rest[:len(p.rest)-len(after)], ".") })
	}
	return " " + said + " ", length
}

// writtenLength returns how many bytes at the start of a text are an abbreviation, or 0. Its case is
// free, and a space may follow an inner dot.
func writtenLength(text, short string) int {
	rest := text
	for part := range strings.SplitAfterSeq(short, ".") {
		if part == "" {
			return len(text) - len(rest)
		}
		if len(rest) < len(text) {
			rest = strings.TrimPrefix(rest, " ")
		}
		if len(rest) < len(part) || !strings.EqualFold(rest[:len(part)], part) {
			return 0
		}
		rest = rest[len(part):]
	}
	if isLetter(firstRune(rest)) {
		return 0
	}
	return len(text) - len(rest)
}
