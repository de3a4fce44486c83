package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"vachak/speech"
)

// Saying words typed text as the station would word a page. It plays it unless it prints or writes it.
type Saying struct {
	Wording    speech.Wording
	PrintWords bool
	WAVFile    string
}

// Say takes the text in parts, which it joins with spaces.
func (s Saying) Say(ctx context.Context, std Streams, parts []string) error {
	text := strings.TrimPrefix(strings.Join(parts, " "), "\uFEFF")
	if strings.TrimSpace(text) == "" {
		return errors.New("there is no text to say")
	}
	announcer := NewAnnouncer(s.Wording, !s.PrintWords && s.WAVFile == "")
	defer announcer.Close()
	for line := range strings.Lines(text) {
		var words []speech.Word
		for word := range strings.FieldsSeq(line) {
			words = append(words, speech.Word{Text: word})
		}
		script := s.Wording.Lines(words)
		if script.Text() == "" {
			script = s.Wording.Spell(words) // mere punctuation
		}
		if s.PrintWords {
			fmt.Fprintln(std.Out, script.Text())
		}
		announcer.say(script)
	}
	return announcer.Finish(ctx, s.WAVFile, std.Log)
}
