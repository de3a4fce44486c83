package station

// A newcomer has no screen and no manual. They press only what the station has told them to, in a
// sentence that speaks of what they want, and move the page only as they are told.

import (
	"bytes"
	"image"
	"image/draw"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"vachak/firmware/internal/panel"
	"vachak/firmware/internal/settings"
	"vachak/firmware/internal/store"
	"vachak/pipeline"
	"vachak/pipeline/sample"
	"vachak/speech"
)

var (
	sentences   = regexp.MustCompile(`[^.?]+[.?]?`)
	instruction = regexp.MustCompile(`(press|hold) the (\w+) button`)
	ordinals    = []string{"first", "second", "third", "fourth", "fifth"}
)

type newcomer struct {
	rig     *rig
	last    string   // what followed their last act
	learned []string // every sentence that named a button, the latest first
}

// listen waits until the station has been silent for a while.
func (n *newcomer) listen() {
	var all []string
	for fresh := []string{""}; len(fresh) > 0; all = append(all, fresh...) {
		time.Sleep(4 * speechTime) // longer than the guide waits for a page that is moving
		n.rig.set(func() { fresh, n.rig.heard = n.rig.heard, nil })
	}
	n.last = strings.Join(all, " ")
	n.rig.t.Log(n.last)
	for _, sentence := range sentences.FindAllString(n.last, -1) {
		if instruction.MatchString(sentence) {
			n.learned = slices.Insert(n.learned, 0, sentence)
		}
	}
}

// reach presses what they were last told to for a wish, without waiting for the answer.
func (n *newcomer) reach(wish string) {
	n.rig.t.Helper()
	at := slices.IndexFunc(n.learned, func(sentence string) bool { return strings.Contains(strings.ToLower(sentence), wish) })
	if at < 0 {
		n.rig.t.Fatalf("the station has not said what to press for %q", wish)
	}
	told := instruction.FindStringSubmatch(n.learned[at])
	n.rig.t.Logf("    [%s: %s]", wish, told[0])
	n.rig.press(panel.Button(slices.Index(ordinals, told[2])), map[string]panel.Action{"press": panel.Short, "hold": panel.Long}[told[1]])
}

func (n *newcomer) asks(wish, answer string) {
	n.rig.t.Helper()
	n.reach(wish)
	n.listen()
	n.heard(answer)
}

func (n *newcomer) heard(words string) {
	n.rig.t.Helper()
	if !strings.Contains(n.last, words) {
		n.rig.t.Fatalf("heard %q, and waited for %q", n.last, words)
	}
}

// finds goes through the menu until it speaks of a wish.
func (n *newcomer) finds(wish string) {
	n.rig.t.Helper()
	n.asks("for the menu", "")
	for tries := 0; !strings.Contains(strings.ToLower(n.last), wish); tries++ {
		if n.asks("more of the menu", ""); tries > len(ordinals)*2 {
			n.rig.t.Fatalf("the menu never speaks of %q", wish)
		}
	}
}

// stand is a camera that is mounted upside down over a synthetic page. It is judged by the real pipeline.Aim.
type stand struct {
	rig   *rig
	photo image.Image
	place image.Point // of the page, to the listener's right and towards them
}

func (s *stand) move(by image.Point) {
	s.place = s.place.Add(by)
	size := s.photo.Bounds().Size()
	view := image.NewGray(image.Rectangle{Max: size.Mul(5).Div(4)})
	draw.Draw(view, view.Rect, image.NewUniform(s.photo.At(0, 0)), image.Point{}, draw.Src)
	draw.Draw(view, s.photo.Bounds().Add(size.Div(8)).Add(s.place), s.photo, image.Point{}, draw.Src)
	slices.Reverse(view.Pix)
	framing := pipeline.Aim(view)
	s.rig.set(func() { s.rig.view, s.rig.framing = view, framing })
}

func (n *newcomer) laysPage(photo image.Image) {
	n.rig.t.Helper()
	size := photo.Bounds().Size()
	hand := size.Div(8)
	desk := stand{rig: n.rig, photo: photo}
	desk.move(size.Mul(-3).Div(5))
	ways := map[string]image.Point{"page left": {X: -hand.X}, "page right": {X: hand.X}, "towards you": {Y: hand.Y}, "away from you": {Y: -hand.Y}}
	for n.last = ""; !strings.Contains(n.last, "in view"); {
		if n.listen(); n.last == "" {
			n.rig.t.Fatalf("left in silence with the page at %v", desk.place)
		}
		for words, way := range ways {
			if strings.Contains(n.last, words) {
				desk.move(way)
			}
		}
	}
	if desk.place.X < -size.X/2 || desk.place.Y < -size.Y/2 {
		n.rig.t.Errorf("told that it is in view at %v, with half of it outside", desk.place)
	}
}

// switchOn runs a station as its settings file says, with an empty desk.
func switchOn(t *testing.T, file string, visit func(*rig)) {
	config, err := settings.Load(file)
	if err != nil {
		t.Fatal(err)
	}
	withRig(t, func(r *rig, p *Parts) {
		r.store, r.framing = store.NewWriter(config.Storage.Folder), noPage
		p.Config, p.Store, p.Preview = config, r.store, rigCamera{r}
	}, visit)
}

func TestANewcomerDoesEverythingByEar(t *testing.T) {
	dir := t.TempDir()
	file := filepath.Join(dir, "station.toml")
	photo, err := sample.Photo("કમળ ૪૫ નગર\nઘર ૭૮ કલમ ૩\n૯ મગર ૧૨ વડ", 1)
	if err == nil {
		err = os.WriteFile(file, []byte("language = 'en'\ncamera.top = 'near'\nstorage = {folder = 'data', export_folder = 'stick'}"), 0o644)
	}
	if err != nil {
		t.Fatal(err)
	}
	n := &newcomer{}
	switchOn(t, file, func(r *rig) {
		n.rig = r
		n.learnsTheButtons()
		n.laysPage(photo)
		n.hearsANote()
		n.changesTheVoice()
		n.keepsOneNoteAndDeletesAnother()
	})
	text, _ := os.ReadFile(filepath.Join(dir, "stick/scan-000001.txt"))
	sound, _ := os.ReadFile(filepath.Join(dir, "stick/scan-000001.wav"))
	if !bytes.HasPrefix(text, []byte("Come home")) || len(sound) < 50_000 {
		t.Errorf("the copy has the text %q and %d bytes of sound", text, len(sound))
	}

	switchOn(t, file, func(r *rig) {
		n.rig = r
		n.listen()
		if n.asks("hear the page again", "Page number 1. Come home"); r.voice.Speed != 170 || r.voice.Volume != 8 {
			r.t.Errorf("after a restart the voice is %+v", r.voice)
		}
		n.finds("language")
		n.asks("another language", "ગુજરાતી")
	})
	switchOn(t, file, func(r *rig) { r.says(speech.Wording{Lang: "gu"}.Prompt(speech.Ready).String()) })
}

func (n *newcomer) learnsTheButtons() {
	n.listen()
	n.heard("Put the paper under the camera")
	n.asks("for help", "Try each one")
	for button, ordinal := range ordinals {
		n.rig.press(panel.Button(button), panel.Short)
		n.listen()
		n.heard("press the " + ordinal)
	}
	n.asks("leave help", "Help is closed")
}

func (n *newcomer) hearsANote() {
	n.rig.lay("Come home on\nMonday with ?rice.\nCall \uFFFD today.", nil)
	n.reach("to read")
	time.Sleep(midLine(3))
	n.asks("to pause", "Come home on <doubt> That soft tone sounds along with a word that I am unsure of. <click> Paused")
	n.asks("to go on", "Monday with <doubt> rice. Call, unreadable, today. <edge> End of the page.")
	n.asks("line before", "Monday with")
	n.finds("word by word")
	for _, word := range []string{"Monday", "with", "<doubt> rice"} {
		n.asks("next word", word)
	}
	n.asks("spell", "r, i, c, e, full stop")
	n.asks("word before", "with")
	n.asks("leave the menu", "with <doubt> rice. Call")
}

func (n *newcomer) changesTheVoice() {
	n.finds("faster")
	n.asks("faster", "Speed 170")
	n.finds("louder")
	n.asks("louder", "Volume 8")
	n.finds("fewer signals")
	n.asks("fewer signals", "only very doubtful words")
	n.asks("leave the menu", "closed")
}

func (n *newcomer) keepsOneNoteAndDeletesAnother() {
	n.rig.lay("Private matter", nil)
	n.asks("to read", "Private matter")
	n.finds("delete")
	n.asks("to delete", "It begins: Private matter")
	n.asks("to keep it", "not deleted")
	n.finds("delete")
	n.asks("to delete", "for good")
	n.asks("to delete", "Page 2 is deleted")
	n.asks("older page", "Come home")
	n.asks("newer page", "no newer page")
	n.finds("copy")
	n.asks("to copy", "Page 1 is copied")
}
