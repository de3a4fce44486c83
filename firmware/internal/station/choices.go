package station

import (
	"slices"

	"vachak/firmware/internal/settings"
	"vachak/speech"
)

const speedStep = 20 // words a minute

// restoreChoices takes up what the buttons had chosen before a restart, or else the settings.
func (s *Station) restoreChoices() {
	chosen, err := s.Config.LoadChoices()
	if err != nil {
		s.Log.Print(err)
	}
	s.wording.Lang, s.mode, s.handsFree, s.guide.on = chosen.Language, mode(chosen.Mode), chosen.HandsFree, chosen.Guidance
	s.manner = speech.Voice{Speed: chosen.Speed, Volume: chosen.Volume, Command: s.Config.Speech.Command}
	s.Voice.SetVoice(s.manner)
}

// keepChoices follows the answer to a press, so that the disk does not delay it.
func (s *Station) keepChoices() {
	if s.examClosed { // text mode, which nobody chose, would outlast the repair
		s.announce(speech.ChoiceNotKept)
		return
	}
	data, err := s.Config.EncodeChoices(settings.Choices{
		Language: s.wording.Lang, Mode: string(s.mode), HandsFree: s.handsFree, Guidance: s.guide.on,
		Speed: s.manner.Speed, Volume: s.manner.Volume,
	})
	if err == nil {
		err = s.Store.WriteFile(settings.ChoicesFile, data)
	}
	if err != nil {
		s.Log.Printf("storage: %v", err)
		s.announce(speech.ChoiceNotKept)
	}
}

func (s *Station) changeSpeed(step int) {
	s.changeLevel(&s.manner.Speed, step*speedStep, settings.SlowestSpeed, settings.FastestSpeed, speech.SpeedNow)
}

func (s *Station) changeVolume(step int) {
	s.changeLevel(&s.manner.Volume, step, speech.LowestVolume, speech.HighestVolume, speech.VolumeNow)
}

// changeLevel says the new level in the changed voice.
func (s *Station) changeLevel(level *int, by, least, most int, now speech.Prompt) {
	next := min(max(*level+by, least), most)
	if next == *level {
		s.announce(speech.AtLimit)
		return
	}
	*level = next
	s.Voice.SetVoice(s.manner)
	s.announce(now, int64(next))
	s.keepChoices()
}

func (s *Station) changeLanguage(step int) {
	s.wording.Lang = neighbour(settings.Languages, s.wording.Lang, step)
	s.Log.Printf("language: %s", s.wording.Lang)
	s.announce(speech.LanguageNow)
	s.keepChoices()
}

func (s *Station) toggleHandsFree() {
	s.toggle(&s.handsFree, speech.HandsFreeOn, speech.HandsFreeOff)
	s.applyHandsFree()
	s.Log.Printf("hands-free: %v", s.handsFree)
}

func (s *Station) toggleGuidance() {
	s.guide = guide{on: s.guide.on, attended: s.guide.attended}
	s.toggle(&s.guide.on, speech.GuideOn, speech.GuideOff)
}

func (s *Station) toggle(choice *bool, on, off speech.Prompt) {
	if *choice = !*choice; *choice {
		s.announce(on)
	} else {
		s.announce(off)
	}
	s.keepChoices()
}

// neighbour steps one way or the other round a ring.
func neighbour[T comparable](ring []T, from T, step int) T {
	return ring[(slices.Index(ring, from)+step+len(ring))%len(ring)]
}
