package durable_test

import (
	"fmt"
	"log"
	"os"
	"path/filepath"

	"vachak/pipeline/durable"
)

func ExampleWriteFile() {
	dir, err := os.MkdirTemp("", "notes")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(dir, "note.txt")
	if err := durable.WriteFile(path, []byte("૪૫"), 0o644); err != nil {
		log.Fatal(err)
	}
	text, _ := os.ReadFile(path)
	fmt.Println(string(text), os.RemoveAll(dir))
	// Output: ૪૫ <nil>
}
