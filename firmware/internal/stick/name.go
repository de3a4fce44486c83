package stick

import (
	"fmt"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

const longestStem = 180 // bytes, which leaves room for a version and an ending in any file system

var versionSuffix = regexp.MustCompile(`^(.*) \((\d{1,6})\)$`)

// fileStem makes a name that FAT and Windows accept. Starting with the key, it is never a reserved one such as CON.
func fileStem(key, title string) string {
	title = strings.Map(func(r rune) rune {
		switch {
		case r == '(': // it could be taken for a version
			return '['
		case r == ')':
			return ']'
		case unicode.IsControl(r), r >= unicode.ReplacementChar, strings.ContainsRune(`"*/:<>?\|`, r):
			return '_'
		}
		return r
	}, title)
	stem := key + " " + title
	return strings.TrimRight(strings.ToValidUTF8(stem[:min(len(stem), longestStem)], ""), ". ")
}

func versioned(stem string, version int) string {
	if version == 1 {
		return stem
	}
	return fmt.Sprintf("%s (%d)", stem, version)
}

// highestVersions is keyed by stems in lower case, since FAT ignores case.
func highestVersions(names []string) map[string]int {
	highest := map[string]int{}
	for _, name := range names {
		if parts := versionSuffix.FindStringSubmatch(strings.ToLower(strings.TrimSuffix(name, filepath.Ext(name)))); parts != nil {
			version, _ := strconv.Atoi(parts[2]) // a few digits
			highest[parts[1]] = max(highest[parts[1]], version)
		}
	}
	return highest
}
