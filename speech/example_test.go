package speech_test

import (
	"fmt"
	"os"

	"vachak/speech"
)

// A queue says one script after another. Give it speech.Speaker{} in place of the folder to hear them.
func Example() {
	folder, err := os.MkdirTemp("", "speech")
	if err != nil {
		fmt.Println(err)
		return
	}
	defer func() { _ = os.RemoveAll(folder) }()
	queue := speech.NewQueue(speech.Voice{}, speech.Folder(folder))
	defer queue.Close()

	gujarati := speech.Wording{Lang: "gu"}
	queue.Say(gujarati.Prompt(speech.Ready))
	if err := <-queue.Say(gujarati.Lines([]speech.Word{{Text: "નમસ્તે"}})); err != nil {
		fmt.Println(err)
	}
	files, _ := os.ReadDir(folder)
	for _, file := range files {
		fmt.Println(file.Name())
	}
	// Output:
	// speech-000001.wav
	// speech-000002.wav
}
