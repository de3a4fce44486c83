package settings

import (
	"fmt"
	"net"
	"net/netip"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"vachak/firmware/internal/exam"
	"vachak/pipeline/profile"
	"vachak/speech"
)

const (
	defaultExam  = "Exam"
	shortestPIN  = 4    // characters; fewer could be guessed despite the limit on tries
	longestPIN   = 64   // characters: ample for a passphrase
	mostKeepDays = 3650 // ten years; more is a slip of the keyboard
)

// The range of speech.speed, in words a minute.
const (
	SlowestSpeed = 80
	FastestSpeed = 450
)

// Languages are those of the pages and the prompts.
var Languages = []string{"gu", "ne", "hi", "en"}

// Sides are those of the desk, clockwise from the one that is farthest from the listener.
var Sides = []string{"far", "right", "near", "left"}

var pinName = regexp.MustCompile(`^GPIO(0|[1-9]\d*)$`)

// checker collects problems, each under its key.
type checker []error

func (c *checker) fail(key, format string, values ...any) {
	*c = append(*c, fmt.Errorf(key+": "+format, values...))
}

// oneOf also brings the value to its plain spelling.
func (c *checker) oneOf(key string, value *string, choices ...string) {
	if plain := strings.ToLower(strings.TrimSpace(*value)); slices.Contains(choices, plain) {
		*value = plain
		return
	}
	c.fail(key, "%q is not one of %s", *value, strings.Join(choices, ", "))
	*value = choices[0]
}

func (c *checker) within(key string, value *int, least, most int) {
	if *value < least || *value > most {
		c.fail(key, "%d is not between %d and %d", *value, least, most)
		*value = min(max(*value, least), most)
	}
}

// choices checks the settings that the buttons can change too.
func (c *checker) choices(language, mode *string, speed, volume *int) {
	c.oneOf("language", language, Languages...)
	c.oneOf("scan.mode", mode, "text", "digits", "marks")
	c.within("speech.speed", speed, SlowestSpeed, FastestSpeed)
	c.within("speech.volume", volume, speech.LowestVolume, speech.HighestVolume)
}

func (s *Settings) check() []error {
	var c checker
	c.choices(&s.Language, &s.Scan.Mode, &s.Speech.Speed, &s.Speech.Volume)
	s.Exam.check(&c, s.Scan.Mode == "marks")
	s.Learning.check(&c)
	s.Web.check(&c)
	s.Camera.check(&c)
	s.Panel.check(&c)
	c.oneOf("speech.output", &s.Speech.Output, "auto", "speaker", "wav")
	c.oneOf("speech.numbers", &s.Speech.Numbers, "whole", "digits")
	c.oneOf("speech.doubt", &s.Speech.Doubt, DoubtLevels...)
	c.within("storage.keep_days", &s.Storage.KeepDays, 0, mostKeepDays)
	if len(s.Speech.Command) > 0 && s.Speech.Command[0] == "" {
		c.fail("speech.command", "the first item must name a program")
	}
	return c
}

func (e *Exam) check(c *checker, marking bool) {
	c.oneOf("exam.numerals", &e.Numerals, "en", "gu", "ne", "hi")
	if e.Name == "" && (marking || e.Form != "" || e.Roster != "") {
		e.Name = defaultExam
	}
	if err := exam.CheckName(e.Name); e.Name != "" && err != nil {
		c.fail("exam.name", "%v", err)
	}
}

func (l *Learning) check(c *checker) {
	l.Profile = strings.Join(strings.Fields(norm.NFC.String(l.Profile)), " ")
	if err := profile.CheckName(l.Profile); l.Profile != "" && err != nil {
		c.fail("learning.profile", "%v", err)
	}
}

func (web *Web) check(c *checker) {
	web.Listen, web.PIN = strings.TrimSpace(web.Listen), strings.TrimSpace(web.PIN)
	host, port, err := net.SplitHostPort(web.Listen)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	address, _ := netip.ParseAddr(host)
	switch length := utf8.RuneCountInString(web.PIN); {
	case err != nil:
		c.fail("web.listen", `%q is not an address and a port, such as "127.0.0.1:8080"`, web.Listen)
	case length > 0 && (length < shortestPIN || length > longestPIN):
		c.fail("web.pin", "must have %d to %d characters", shortestPIN, longestPIN)
	case length == 0 && web.Enabled && !address.IsLoopback() && !strings.EqualFold(host, "localhost"):
		c.fail("web.pin", "must be set, since web.listen = %q lets others on the network reach the marks", web.Listen)
	}
}

func (camera *Camera) check(c *checker) {
	c.oneOf("camera.source", &camera.Source, "auto", "usb", "pi", "video", "folder")
	c.oneOf("camera.top", &camera.Top, Sides...)
	c.within("camera.width", &camera.Width, 320, 8000)
	c.within("camera.height", &camera.Height, 240, 8000)
	switch {
	case camera.Path == "" && (camera.Source == "video" || camera.Source == "folder"):
		c.fail("camera.path", "must name the %s", camera.Source)
	case camera.Path != "" && camera.Source == "pi":
		c.fail("camera.path", "the pi source takes no path; remove it")
	}
	const nearestFocus, farthestFocus = 5, 200 // centimetres: beyond these it is not a camera over a desk
	if usable := camera.FocusCM == 0 || camera.FocusCM >= nearestFocus && camera.FocusCM <= farthestFocus; !usable {
		c.fail("camera.focus_cm", "%v is not between %d and %d centimetres, nor 0 for autofocus", camera.FocusCM, nearestFocus, farthestFocus)
	}
}

func (panel *Panel) check(c *checker) {
	c.oneOf("panel.use", &panel.Use, "auto", "gpio", "keyboard")
	c.within("panel.long_press_ms", &panel.LongPressMS, 300, 60_000)
	users := map[string]string{}
	for _, pin := range []struct {
		key  string
		name *string
	}{
		{"panel.scan", &panel.Scan}, {"panel.repeat", &panel.Repeat}, {"panel.back", &panel.Back}, {"panel.next", &panel.Next},
		{"panel.mode", &panel.Mode}, {"panel.ready", &panel.Ready}, {"panel.busy", &panel.Busy}, {"panel.check", &panel.Check},
	} {
		name := strings.ToUpper(strings.TrimSpace(*pin.name))
		switch {
		case name == "":
		case !pinName.MatchString(name):
			c.fail(pin.key, `%q is not a pin: write it like "GPIO17", or "" if it is not fitted`, *pin.name)
		case users[name] != "":
			c.fail(pin.key, "%s is already used by %s", name, users[name])
		}
		*pin.name, users[name] = name, pin.key
	}
}
