package speech

import (
	"strconv"
	"strings"
)

// Prompt is something that the station says about itself.
type Prompt string

// The prompts. Each has a tone, and a phrase in every language.
const (
	Ready        Prompt = "ready"
	Scanning     Prompt = "scanning"
	StillBusy    Prompt = "still_busy"
	Saved        Prompt = "saved"
	SavedInDoubt Prompt = "saved_in_doubt"
	Paused       Prompt = "paused"
	Stopping     Prompt = "stopping"
	Help         Prompt = "help"

	TextMode     Prompt = "text_mode"
	DigitsMode   Prompt = "digits_mode"
	HandsFreeOn  Prompt = "hands_free_on"
	HandsFreeOff Prompt = "hands_free_off"

	ScanNumber  Prompt = "scan_number" // takes the number
	NoScanYet   Prompt = "no_scan_yet"
	TopOfPage   Prompt = "top_of_page"
	EndOfPage   Prompt = "end_of_page"
	NoOlderScan Prompt = "no_older_scan"
	NoNewerScan Prompt = "no_newer_scan"

	NoPage     Prompt = "no_page"
	NoWriting  Prompt = "no_writing"
	TooDark    Prompt = "too_dark"
	Blurred    Prompt = "blurred"
	NoNewFile  Prompt = "no_new_file"
	BadFile    Prompt = "bad_file"
	ReadFailed Prompt = "read_failed"

	MarksMode         Prompt = "marks_mode"
	MarksHelp         Prompt = "marks_help"
	Accepted          Prompt = "accepted"
	ToCheck           Prompt = "to_check"
	Settled           Prompt = "settled"
	Withdrawn         Prompt = "withdrawn"
	Restored          Prompt = "restored"
	AlreadyWithdrawn  Prompt = "already_withdrawn"
	NotWithdrawn      Prompt = "not_withdrawn"
	NothingToWithdraw Prompt = "nothing_to_withdraw"
	NoBookYet         Prompt = "no_book_yet"
	NoTable           Prompt = "no_table"

	CameraFault   Prompt = "camera_fault"
	CameraBack    Prompt = "camera_back"
	FolderFault   Prompt = "folder_fault"
	DiskFull      Prompt = "disk_full"
	DiskFault     Prompt = "disk_fault"
	DiskBack      Prompt = "disk_back"
	NotSaved      Prompt = "not_saved"
	SoundBack     Prompt = "sound_back"
	SettingsFault Prompt = "settings_fault"
)

var promptTones = map[Prompt]tone{
	Ready: toneReady, CameraBack: toneReady, DiskBack: toneReady, SoundBack: toneReady,
	Scanning: toneClick, Paused: toneClick, ScanNumber: toneClick, Help: toneClick,
	Saved: toneSaved, SavedInDoubt: toneCheck, Stopping: toneStop,
	TextMode: toneMode, DigitsMode: toneMode, HandsFreeOn: toneMode, HandsFreeOff: toneMode,
	StillBusy: toneEdge, NoScanYet: toneEdge, TopOfPage: toneEdge, EndOfPage: toneEdge,
	NoOlderScan: toneEdge, NoNewerScan: toneEdge,
	NoPage: toneRetry, NoWriting: toneRetry, TooDark: toneRetry, Blurred: toneRetry,
	NoNewFile: toneRetry, BadFile: toneRetry, ReadFailed: toneRetry,
	CameraFault: toneFault, FolderFault: toneFault, DiskFull: toneFault, DiskFault: toneFault,
	NotSaved: toneFault, SettingsFault: toneFault,
	MarksMode: toneMode, MarksHelp: toneClick, Accepted: toneSaved, ToCheck: toneCheck, Settled: toneClick,
	Withdrawn: toneUndo, Restored: toneClick, AlreadyWithdrawn: toneEdge, NotWithdrawn: toneEdge,
	NothingToWithdraw: toneEdge, NoBookYet: toneEdge, NoTable: toneRetry,
}

// Prompt words a prompt: its tone, then its phrase, with any numbers that the phrase takes.
func (w Wording) Prompt(prompt Prompt, numbers ...int64) Script {
	text := w.book().Prompts[prompt]
	for _, number := range numbers {
		text = strings.Replace(text, "{number}", strconv.FormatInt(number, 10), 1)
	}
	return Script{{tone: promptTones[prompt]}, {text: w.finish(text), lang: w.Lang}}
}
