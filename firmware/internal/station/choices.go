package station

import (
	"cmp"
	"slices"

	"vachak/firmware/internal/settings"
	"vachak/speech"
)

const speedStep = 20 // words a minute: the least change that is easily heard

// restoreChoices takes up what the buttons had chosen before a restart, or else the settings.
func (s *Station) restoreChoices() {
	chosen, err := s.Config.LoadChoices()
	if err != nil {
		s.Log.Print(err)
	}
	s.mode, s.handsFree, s.doubtLevel = mode(chosen.Mode), chosen.HandsFree, cmp.Or(chosen.Doubt, settings.AllDoubts)
	s.guide.Switch(chosen.Guidance)
	s.narrator.SetLanguage(chosen.Language)
	s.narrator.SetVoice(speech.Voice{Speed: chosen.Speed, Volume: chosen.Volume, Command: s.Config.Speech.Command, Piper: s.Piper})
}

func (s *Station) language() string { return s.narrator.Wording().Lang }

// keepChoices follows the answer to a press, so that the disk does not delay it.
func (s *Station) keepChoices() {
	if s.examClosed { // text mode, which nobody chose, would outlast the repair
		s.narrator.Announce(speech.ChoiceNotKept)
		return
	}
	voice := s.narrator.VoiceSettings()
	data, err := s.Config.EncodeChoices(settings.Choices{
		Language: s.language(), Mode: string(s.mode), HandsFree: s.handsFree, Guidance: s.guide.On(),
		Speed: voice.Speed, Volume: voice.Volume, Doubt: s.doubtLevel,
	})
	if err == nil {
		err = s.Store.WriteFile(settings.ChoicesFile, data)
	}
	if err != nil {
		s.Log.Printf("storage: %v", err)
		s.narrator.Announce(speech.ChoiceNotKept)
	}
}

func (s *Station) changeSpeed(direction int) {
	voice := s.narrator.VoiceSettings()
	voice.Speed = min(max(voice.Speed+direction*speedStep, settings.SlowestSpeed), settings.FastestSpeed)
	s.changeVoice(voice, speech.SpeedNow, voice.Speed)
}

func (s *Station) changeVolume(direction int) {
	voice := s.narrator.VoiceSettings()
	voice.Volume = min(max(voice.Volume+direction, speech.LowestVolume), speech.HighestVolume)
	s.changeVoice(voice, speech.VolumeNow, voice.Volume)
}

// changeVoice says the new level in the changed voice.
func (s *Station) changeVoice(voice speech.Voice, prompt speech.Prompt, level int) {
	if before := s.narrator.VoiceSettings(); voice.Speed == before.Speed && voice.Volume == before.Volume {
		s.narrator.Announce(speech.AtLimit)
		return
	}
	s.narrator.SetVoice(voice)
	s.narrator.Announce(prompt, int64(level))
	s.keepChoices()
}

func (s *Station) changeLanguage(direction int) {
	s.narrator.SetLanguage(neighbour(settings.Languages, s.language(), direction))
	s.Log.Printf("language: %s", s.language())
	s.narrator.Announce(speech.LanguageNow)
	s.keepChoices()
}

var doubtPrompts = map[string]speech.Prompt{
	settings.NumberDoubts: speech.NumberDoubts, settings.StrongDoubts: speech.StrongDoubts, settings.AllDoubts: speech.AllDoubts,
}

// changeDoubtLevel names the level even at the limit, since nothing else tells the listener which it is.
func (s *Station) changeDoubtLevel(direction int) {
	next := slices.Index(settings.DoubtLevels, s.doubtLevel) + direction
	if next < 0 || next >= len(settings.DoubtLevels) {
		s.narrator.Announce(speech.AtLimit)
		s.narrator.Announce(doubtPrompts[s.doubtLevel])
		return
	}
	s.doubtLevel = settings.DoubtLevels[next]
	s.narrator.Announce(doubtPrompts[s.doubtLevel])
	s.keepChoices()
}

func (s *Station) toggleHandsFree() {
	s.handsFree = !s.handsFree
	s.announceSwitch(s.handsFree, speech.HandsFreeOn, speech.HandsFreeOff)
	s.keepChoices()
	s.applyHandsFree()
	s.Log.Printf("hands-free: %v", s.handsFree)
}

func (s *Station) toggleGuidance() {
	s.guide.Switch(!s.guide.On())
	s.announceSwitch(s.guide.On(), speech.GuideOn, speech.GuideOff)
	s.keepChoices()
}

func (s *Station) announceSwitch(isOn bool, on, off speech.Prompt) {
	if isOn {
		s.narrator.Announce(on)
	} else {
		s.narrator.Announce(off)
	}
}

// neighbour steps one way or the other round a ring.
func neighbour[T comparable](ring []T, from T, step int) T {
	return ring[(slices.Index(ring, from)+step+len(ring))%len(ring)]
}
