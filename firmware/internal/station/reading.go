package station

// Reading aloud: the cursor decides what comes next, and the narrator says it.
// A page is heard while it is still being recognised, since each line comes to the loop as soon as it is known.

import (
	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/station/cursor"
	"vachak/firmware/internal/station/guide"
	"vachak/firmware/internal/station/narrator"
	"vachak/pipeline"
	"vachak/speech"
)

// linesAhead is how many lines the voice is told of before their turn. With two, a short line hides no long one.
const linesAhead = 2

// interrupt stops all speech, and the page with it.
func (s *Station) interrupt() {
	s.narrator.Interrupt()
	s.cursor.Stop()
}

func (s *Station) notify(topic narrator.Topic, prompt speech.Prompt, numbers ...int64) {
	s.narrator.Notify(topic, s.narrator.Wording().Prompt(prompt, numbers...))
}

func (s *Station) finishSpeech(err error) {
	before := s.narrator.Fault()
	gaveUp := s.narrator.Finish(err)
	if gaveUp {
		s.cursor.Stop()
	}
	s.playOn()
	s.soundChanged(before, err)
}

// turnTo leaves the open page, and whatever was still to be said of it.
func (s *Station) turnTo(page cursor.Cursor) {
	s.cursor = page
	s.narrator.DropDeferred()
}

func (s *Station) lineArrived(arrived arrival) {
	switch {
	case s.switchingOff:
	case s.cursor.Growing():
		s.cursor.Append(arrived.line)
		s.playOn()
		s.prepareLines()
	default:
		s.beginPage(arrived.lang, arrived.advice, arrived.line)
	}
}

func (s *Station) beginPage(lang string, advice speech.Prompt, firstLines ...pipeline.Line) {
	s.interrupt()
	s.endOffer()
	s.turnTo(cursor.Begin(lang, guide.IsClipped(advice)))
	for _, line := range firstLines {
		s.cursor.Append(line)
	}
	if s.scanning.handsFree {
		s.narrator.Announce(speech.NewPage) // or it would seem to go on from the page that it cut off
	}
	tell := s.guide.PageRead(advice)
	if tell {
		s.narrator.Announce(advice)
	}
	s.playFromTop()
}

// finishPage warns at once, between two lines, and keeps "saved" for the end.
func (s *Station) finishPage(result scanResult) {
	if !s.cursor.Growing() {
		s.beginPage(result.scan.Lang, result.advice, result.scan.Page.Lines...)
	}
	s.cursor.Complete(result.scan)
	doubts := s.doubts()
	s.lastResult = panel.Off
	if doubts.Any() || s.cursor.Clipped() {
		s.lastResult = checkDoubt
	}
	if doubts.Most() {
		s.narrator.Warn(speech.MostlyDoubtful)
	}
	s.saveEnded(result.saveErr)
	switch {
	case result.saveErr != nil:
	case doubts.Any():
		s.narrator.Defer(speech.SavedInDoubt)
	default:
		s.narrator.Defer(speech.Saved)
	}
	s.playOn()
}

func (s *Station) playFromTop() {
	s.focus = onLines
	if s.cursor.Clipped() {
		s.narrator.Warn(speech.CutOff)
	}
	if !s.cursor.Growing() && s.doubts().Most() {
		s.narrator.Warn(speech.MostlyDoubtful)
	}
	s.sayStep(s.cursor.PlayFromTop())
}

// playOn goes to the next line once the narrator is free.
func (s *Station) playOn() {
	if !s.narrator.Speaking() {
		s.sayStep(s.cursor.Advance())
	}
}

func (s *Station) pauseOrRepeat() {
	switch {
	case s.buttons.stoppedPage:
		s.cursor.Pause()
		s.narrator.Announce(speech.Paused)
	case s.cursor.Midway():
		s.sayStep(s.cursor.Resume())
	default:
		s.playFromTop()
	}
}

// step moves by the unit that has the focus. A page that the press stopped plays on from there.
func (s *Station) step(by int) {
	if s.focus == onWords {
		s.sayStep(s.cursor.StepWord(by, s.buttons.stoppedPage))
	} else {
		s.sayStep(s.cursor.StepLine(by, s.buttons.stoppedPage))
	}
}

// spell also turns Back and Next to words, since the one that is wanted is seldom the first of its line.
func (s *Station) spell() {
	s.sayOfPage(s.pageWording().Spell(readout.Words(s.cursor.SelectWord())))
	if s.focus != onWords {
		s.enterItem(onWords)
	}
}

func (s *Station) sayStep(step cursor.Step) {
	switch step.Boundary {
	case cursor.Top:
		s.narrator.Announce(speech.TopOfPage)
	case cursor.Pending:
		s.narrator.Announce(speech.StillBusy)
	case cursor.End:
		s.sayEndOfPage()
	}
	if len(step.Words) > 0 {
		s.sayWords(step.Words)
		s.prepareLines()
	}
}

func (s *Station) prepareLines() {
	for _, line := range s.cursor.Ahead(linesAhead) {
		s.Voice.Prepare(s.scriptFor(line.Words))
	}
}

func (s *Station) sayEndOfPage() {
	s.narrator.Announce(speech.EndOfPage)
	s.narrator.SayDeferred()
}

func (s *Station) sayWords(words []pipeline.Word) { s.sayOfPage(s.scriptFor(words)) }

func (s *Station) scriptFor(words []pipeline.Word) speech.Script {
	script := s.pageWording().Lines(readout.WordsAt(s.doubtLevel, words...))
	if script.Text() == "" {
		script = s.pageWording().Spell(readout.Words(words...)) // mere punctuation
	}
	return script
}

// sayOfPage explains the tone of doubt before its first use.
func (s *Station) sayOfPage(script speech.Script) {
	if s.toneLesson.DueBefore(script) {
		s.narrator.Warn(speech.DoubtTone)
	}
	s.narrator.Say(script)
}

// pageWording allows for a scan made before the language was changed.
func (s *Station) pageWording() speech.Wording {
	wording := s.narrator.Wording()
	wording.Lang = s.cursor.Lang()
	return wording
}

func (s *Station) doubts() readout.Doubts { return readout.CountDoubts(s.cursor.Lines()...) }
