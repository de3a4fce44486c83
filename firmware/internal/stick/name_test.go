package stick

import (
	"errors"
	"io/fs"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"unicode/utf8"

	"pgregory.net/rapid"
)

func TestAnyTitleMakesANameForFATThatKeepsItsVersion(t *testing.T) {
	forbidden := regexp.MustCompile(`["*/:<>?\\|\x00-\x1f]|[. ]$`)
	titles := rapid.OneOf(rapid.String(), rapid.StringMatching(`[ગણિત./\\ ]{0,100}( \(\d\))?`))
	rapid.Check(t, func(t *rapid.T) {
		stem, version := fileStem("exam-1", titles.Draw(t, "title")), rapid.IntRange(1, 999).Draw(t, "version")
		name := versioned(stem, version) + ".xlsx"
		found := highestVersions([]string{name})
		if forbidden.MatchString(stem) || !utf8.ValidString(name) || len(name) > 255 || !strings.HasPrefix(name, "exam-1") ||
			max(1, found[strings.ToLower(stem)]) != version || version == 1 && len(found) > 0 {
			t.Fatalf("%q, read back as %v", name, found)
		}
	})
}

func TestTheKernelsErrorsAreToldApart(t *testing.T) {
	for errno, want := range map[syscall.Errno]error{
		syscall.ENOSPC: ErrFull, syscall.EROFS: ErrProtected, syscall.EACCES: ErrProtected, syscall.EIO: ErrFailed,
	} {
		if got := causeOf(blame(&fs.PathError{Op: "write", Err: errno}), false); !errors.Is(got, want) {
			t.Errorf("%v is taken as: %v", errno, got)
		}
	}
}

func TestTheSystemsTableCanBeRead(t *testing.T) {
	if mounts, err := SystemMounts(); err != nil || !slices.Contains(mounts, Mount{"/proc", "proc"}) {
		t.Errorf("%v, %v", mounts, err)
	}
}
