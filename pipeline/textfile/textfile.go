// Package textfile reads the small TOML files that people type, as their editors really save them,
// and explains what is wrong with one in the terms of the file.
package textfile

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

const largestFile = 1 << 20 // bytes

// Read returns the bytes of a file, unless it is over 1 MB.
func Read(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, largestFile+1))
	if len(data) > largestFile {
		return nil, fmt.Errorf("%s is over 1 MB, so it is not the file that is wanted here", path)
	}
	return data, err
}

// plainText undoes what editors do: byte-order marks, UTF-16 and other line ends.
func plainText(data []byte) (string, error) {
	data, _, err := transform.Bytes(unicode.BOMOverride(encoding.Nop.NewDecoder()), data)
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", errors.New("not a text file in a known encoding: save it as UTF-8")
	}
	lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(data)), "\n")
	for i, line := range lines {
		// A comment in an old code page does no harm; a value in one would be a guess.
		if strings.HasPrefix(strings.TrimSpace(line), "#") {
			lines[i] = ""
		} else if !utf8.ValidString(line) {
			return "", fmt.Errorf("line %d is not UTF-8: save the file as UTF-8", i+1)
		}
	}
	return strings.Join(lines, "\n"), nil
}
