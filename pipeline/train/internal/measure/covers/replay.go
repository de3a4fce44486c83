package covers

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"vachak/pipeline/internal/imaging/convert"
	"vachak/pipeline/marks"
	"vachak/pipeline/profile"
)

const storedQuality = 70 // JPEG, as the station keeps its cells

type replayCommand struct {
	OneProfile bool `help:"Teach all hands to one profile, as a station does by default."`
	limits
	Folder string `arg:"" help:"Photos, with form.toml and a labels.jsonl that gives each one's hand and booklet."`
}

// Run reads every photo of a book before it feeds any back, so that no book is read with its own cells.
func (c *replayCommand) Run() error {
	reader, err := marks.NewReader(filepath.Join(c.Folder, formFile))
	if err != nil {
		return err
	}
	before, err := readAll(reader, c.Folder)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "profiles")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(dir) }()
	profiles, after, checked := profile.NewFolder(dir), []scored{}, 0
	for _, book := range booksOf(before) {
		name := cmp.Or(book[0].Writer, "unknown")
		if c.OneProfile {
			name = "station"
		}
		examples, err := c.reread(reader, profiles, name, book)
		if err == nil {
			_, err = profiles.Add(name, examples...)
		}
		if err != nil {
			return err
		}
		after, checked = append(after, book...), checked+len(examples)
	}
	for _, hand := range slices.Compact(writersOf(after)) {
		fmt.Printf("hand %s: %v, then %v\n", hand, count(writtenBy(before, hand)).accepted, count(writtenBy(after, hand)).accepted)
	}
	untaught, taught := count(before), count(after)
	fmt.Printf("cells fed back: %d\n\nuntaught\n%v\ntaught\n%v", checked, untaught, taught)
	return c.hold(taught)
}

// reread replaces a book's sheets with those read with a profile, and returns what the clerk checks.
func (c *replayCommand) reread(reader *marks.Reader, profiles *profile.Folder, name string, book []scored) (examples []profile.Example, err error) {
	writer, err := profiles.Load(name)
	if err != nil && !errors.Is(err, profile.ErrNotFound) {
		return nil, err
	}
	for i := range book {
		s := &book[i]
		if s.sheet, err = read(reader.WithProfile(writer), filepath.Join(c.Folder, s.File)); err != nil {
			return nil, err
		}
		for _, field := range s.checked() {
			picture, err := convert.JPEG(s.sheet.Fields[field].Picture, storedQuality)
			if err != nil {
				return nil, err
			}
			example, err := marks.Example(s.sheet.Form.Numerals, picture, s.Fields[field])
			if err != nil {
				return nil, err
			}
			examples = append(examples, example)
		}
	}
	return examples, nil
}

// checked returns the cells that a clerk confirms or corrects, and that a station would learn from.
// On the review page, those are the doubtful ones, and every written one if the marks do not add up.
func (s scored) checked() []string {
	var named []string
	stepsThrough := false
	for _, problem := range s.sheet.Problems {
		named, stepsThrough = append(named, problem.Fields...), stepsThrough || problem.Code == marks.WrongTotal
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.sheet.Fields)), func(field string) bool {
		cell := s.sheet.Fields[field]
		_, legible := marks.Points(s.Fields[field])
		return !slices.Contains(named, field) && (!stepsThrough || cell.Value == "") ||
			cell.Picture == nil || cell.Value == marks.Illegible || !legible || field == nameOf(s.sheet.Form, marks.RoleID)
	})
}

// booksOf returns copies of the sheets, hand by hand, with the photos of one book together.
func booksOf(sheets []scored) (books [][]scored) {
	for _, s := range slices.SortedStableFunc(slices.Values(sheets), func(a, b scored) int {
		return cmp.Or(cmp.Compare(a.Writer, b.Writer), cmp.Compare(a.Booklet, b.Booklet))
	}) {
		if last := len(books) - 1; last >= 0 && s.Booklet != "" && s.Booklet == books[last][0].Booklet {
			books[last] = append(books[last], s)
		} else {
			books = append(books, []scored{s})
		}
	}
	return books
}

func writersOf(sheets []scored) (writers []string) {
	for _, s := range sheets {
		writers = append(writers, s.Writer)
	}
	return writers
}

func writtenBy(sheets []scored, writer string) []scored {
	return slices.DeleteFunc(slices.Clone(sheets), func(s scored) bool { return s.Writer != writer })
}
