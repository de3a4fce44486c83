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
	NewPage     Prompt = "new_page"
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

	HelpScan   Prompt = "help_scan"
	HelpRepeat Prompt = "help_repeat"
	HelpBack   Prompt = "help_back"
	HelpNext   Prompt = "help_next"
	HelpMode   Prompt = "help_mode"
	HelpClosed Prompt = "help_closed"

	InView         Prompt = "in_view"
	MoveLeft       Prompt = "move_left"
	MoveRight      Prompt = "move_right"
	MoveNearer     Prompt = "move_nearer"
	MoveAway       Prompt = "move_away"
	TooLarge       Prompt = "too_large"
	CutOff         Prompt = "cut_off"
	MostlyDoubtful Prompt = "mostly_doubtful"
	DoubtTone      Prompt = "doubt_tone"

	MenuHint      Prompt = "menu_hint"
	MenuClosed    Prompt = "menu_closed"
	MenuWords     Prompt = "menu_words"
	MenuSpeed     Prompt = "menu_speed"
	MenuVolume    Prompt = "menu_volume"
	MenuLanguage  Prompt = "menu_language"
	MenuExport    Prompt = "menu_export" // takes the number
	MenuDelete    Prompt = "menu_delete" // takes the number
	MenuGuide     Prompt = "menu_guide"
	MenuMode      Prompt = "menu_mode"
	MenuDoubt     Prompt = "menu_doubt"
	SpeedNow      Prompt = "speed_now"  // takes the number
	VolumeNow     Prompt = "volume_now" // takes the number
	LanguageNow   Prompt = "language_now"
	AtLimit       Prompt = "at_limit"
	GuideOn       Prompt = "guide_on"
	GuideOff      Prompt = "guide_off"
	AllDoubts     Prompt = "all_doubts"
	StrongDoubts  Prompt = "strong_doubts"
	NumberDoubts  Prompt = "number_doubts"
	ChoiceNotKept Prompt = "choice_not_kept"

	Exporting     Prompt = "exporting"
	Exported      Prompt = "exported" // takes the number
	ExportFailed  Prompt = "export_failed"
	ExportDiffers Prompt = "export_differs"
	AskDelete     Prompt = "ask_delete" // takes the number
	ConfirmDelete Prompt = "confirm_delete"
	Deleted       Prompt = "deleted" // takes the number
	NotDeleted    Prompt = "not_deleted"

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

	StickIn        Prompt = "stick_in"
	NoStick        Prompt = "no_stick"
	StickCopying   Prompt = "stick_copying"
	PagesCopied    Prompt = "pages_copied"    // takes the number
	BooksCopied    Prompt = "books_copied"    // takes the number
	BooksUnchecked Prompt = "books_unchecked" // takes the number
	CopiedNoSound  Prompt = "copied_no_sound"
	NothingToCopy  Prompt = "nothing_to_copy"
	StickSafe      Prompt = "stick_safe"
	StickFull      Prompt = "stick_full"
	StickProtected Prompt = "stick_protected"
	StickPulled    Prompt = "stick_pulled"
	StickFailed    Prompt = "stick_failed"
	CopyUnread     Prompt = "copy_unread"

	HelpTogether Prompt = "help_together"
	KeepHolding  Prompt = "keep_holding"
	LetGo        Prompt = "let_go"
	StaysOn      Prompt = "stays_on"
	Finishing    Prompt = "finishing"
	SwitchingOff Prompt = "switching_off"

	ButtonStuck     Prompt = "button_stuck" // takes the number
	ButtonFree      Prompt = "button_free"  // takes the number
	NoButtons       Prompt = "no_buttons"
	ButtonsBack     Prompt = "buttons_back"
	ClockBack       Prompt = "clock_back"
	Restarting      Prompt = "restarting"
	SettingsEarlier Prompt = "settings_earlier"
	SettingsPlain   Prompt = "settings_plain"
	ExamClosed      Prompt = "exam_closed"
)

var promptTones = map[Prompt]tone{
	Ready: toneReady, CameraBack: toneReady, DiskBack: toneReady, SoundBack: toneReady,
	Scanning: toneClick, Paused: toneClick, ScanNumber: toneClick, NewPage: toneClick, Help: toneClick,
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

	HelpScan: toneClick, HelpRepeat: toneClick, HelpBack: toneClick, HelpNext: toneClick, HelpMode: toneClick,
	HelpClosed: toneMode,
	InView:     toneInView, MoveLeft: toneClick, MoveRight: toneClick, MoveNearer: toneClick, MoveAway: toneClick,
	TooLarge: toneClick, CutOff: toneCheck, MostlyDoubtful: toneCheck, DoubtTone: toneDoubt,
	MenuHint: toneClick, MenuClosed: toneMode, MenuWords: toneMode, MenuSpeed: toneMode, MenuVolume: toneMode,
	MenuLanguage: toneMode, MenuExport: toneMode, MenuDelete: toneMode, MenuGuide: toneMode, MenuMode: toneMode,
	SpeedNow: toneClick, VolumeNow: toneClick, LanguageNow: toneClick, AtLimit: toneEdge, GuideOn: toneClick,
	GuideOff: toneClick, ChoiceNotKept: toneFault,
	MenuDoubt: toneMode, AllDoubts: toneClick, StrongDoubts: toneClick, NumberDoubts: toneClick,
	Exporting: toneClick, Exported: toneSaved, ExportFailed: toneFault, ExportDiffers: toneRetry, AskDelete: toneCheck,
	ConfirmDelete: toneClick, Deleted: toneUndo, NotDeleted: toneEdge,

	StickIn: toneMode, NoStick: toneRetry, StickCopying: toneClick, PagesCopied: toneSaved,
	BooksCopied: toneSaved, BooksUnchecked: toneCheck, CopiedNoSound: toneCheck, NothingToCopy: toneEdge,
	StickSafe: toneReady, StickFull: toneFault, StickProtected: toneFault, StickPulled: toneFault,
	StickFailed: toneFault, CopyUnread: toneFault,
	HelpTogether: toneClick, KeepHolding: toneCheck, LetGo: toneInView, StaysOn: toneEdge,
	Finishing: toneClick, SwitchingOff: toneStop,
	NoButtons: toneFault, ButtonsBack: toneReady,
	ButtonStuck: toneFault, ButtonFree: toneReady, Restarting: toneFault, SettingsEarlier: toneFault,
	SettingsPlain: toneFault, ExamClosed: toneFault, ClockBack: toneClick,
}

// Prompt words a prompt: its tone, then its phrase, with any numbers that the phrase takes.
func (w Wording) Prompt(prompt Prompt, numbers ...int64) Script {
	text := w.book().Prompts[prompt]
	for _, number := range numbers {
		text = strings.Replace(text, "{number}", strconv.FormatInt(number, 10), 1)
	}
	return Script{{tone: promptTones[prompt]}, {text: w.finish(text), lang: w.Lang, urgent: prompt == Scanning}}
}
