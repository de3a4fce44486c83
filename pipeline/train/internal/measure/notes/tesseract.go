package notes

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"os"
	"os/exec"
	"strings"

	"vachak/pipeline"
	"vachak/pipeline/train/internal/transcript"
)

var tesseractLanguages = map[string]string{"gu": "guj", "ne": "nep", "hi": "hin", "en": "eng"}

// tesseract scores Tesseract on a picture. Unlike Vachak, it is told whether that is a page, a line or a word.
func tesseract(ctx context.Context, label transcript.Label, picture image.Image, turned bool) (transcript.Tally, error) {
	const anyWayUp, block, line, word = "1", "6", "7", "8" // page segmentation modes
	mode := word
	switch {
	case turned:
		mode = anyWayUp
	case label.IsPage():
		mode = block
	case strings.Contains(label.Text, " "):
		mode = line
	}
	var file, log bytes.Buffer
	if err := quickPNG.Encode(&file, picture); err != nil {
		return transcript.Tally{}, err
	}
	command := exec.CommandContext(ctx, "tesseract", "stdin", "stdout", "-l", tesseractLanguages[label.Lang], "--psm", mode)
	command.Env, command.Stdin, command.Stderr = append(os.Environ(), "OMP_THREAD_LIMIT=1"), &file, &log
	text, err := command.Output()
	if err != nil {
		return transcript.Tally{}, fmt.Errorf("tesseract, on %s: %w: %s", label.Path, err, bytes.TrimSpace(log.Bytes()))
	}
	return transcript.Compare(label.Text, []pipeline.Word{{Text: string(text)}}), nil
}
