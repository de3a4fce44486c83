package usbcopy

import (
	"log"

	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/stick"
	"vachak/speech"
)

var stickProblems = readout.Prompts{
	stick.ErrAbsent: speech.NoStick, stick.ErrFull: speech.StickFull, stick.ErrProtected: speech.StickProtected,
	stick.ErrPulled: speech.StickPulled, stick.ErrFailed: speech.StickFailed,
}

// Result is what a copy came to. One that failed has no Contents.
type Result struct {
	stick.Receipt
	Contents
}

// Script says what was copied or why nothing was, and last of all whether the stick may be pulled out.
func (r Result) Script(wording speech.Wording) (script speech.Script) {
	add := func(prompt speech.Prompt, number int64) { script = append(script, wording.Prompt(prompt, number)...) }
	switch {
	case r.Err != nil:
		add(stickProblems.For(r.Err, speech.CopyUnread), 0)
	case r.Books > 0:
		add(speech.BooksCopied, r.Books)
	case r.Pages > 0:
		add(speech.PagesCopied, r.Pages)
	default:
		add(speech.NothingToCopy, 0)
	}
	if r.Unchecked > 0 {
		add(speech.BooksUnchecked, r.Unchecked)
	}
	if r.VoiceErr != nil {
		add(speech.CopiedNoSound, 0)
	}
	if r.Safe {
		add(speech.StickSafe, 0)
	}
	return script
}

// Log writes the same for a person who reads.
func (r Result) Log(logger *log.Logger) {
	if r.Err != nil {
		logger.Printf("stick: NOT copied: %v", r.Err)
	} else {
		logger.Printf("stick: copied to %s: %d answer books, %d pages", r.Path, r.Books, r.Pages)
	}
	if r.VoiceErr != nil {
		logger.Printf("stick: some pages have no sound: %v", r.VoiceErr)
	}
	if r.Safe {
		logger.Print("stick: safe to pull out")
	}
}
