package decode

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"
)

const (
	pdfSide    = 3508 // pixels along a page's longer side: A4 at 300 dpi
	pdfTimeout = 2 * time.Minute
	pdfSlack   = 1024 // bytes that may come before a PDF's signature
)

var pdfPageCount = regexp.MustCompile(`(?m)^Pages:\s+(\d+)$`)

func isPDF(data []byte) bool {
	_, err := identify(data)
	return errors.Is(err, ErrNotImage) && bytes.Contains(data[:min(len(data), pdfSlack)], []byte("%PDF-"))
}

func countPDFPages(data []byte) (int, error) {
	// Poppler would mend a file that ends early, and lose its last pages in silence.
	if end := bytes.LastIndex(data, []byte("%%EOF")); end < 0 || bytes.Contains(data[end:], []byte(" obj")) {
		return 0, ErrTruncated
	}
	info, err := poppler(context.Background(), data, "pdfinfo")
	if err != nil {
		return 0, err
	}
	count := 0
	for _, match := range pdfPageCount.FindAllSubmatch(info, -1) { // the last: a title may hold any text
		count, _ = strconv.Atoi(string(match[1]))
	}
	switch {
	case count == 0:
		return 0, damaged("PDF", errors.New("it has no pages"))
	case count > MaxPages:
		return 0, errTooManyPages
	}
	return count, nil
}

func renderPDFPage(ctx context.Context, data []byte, index int) (image.Image, error) {
	page := strconv.Itoa(index + 1)
	pixmap, err := poppler(ctx, data, "pdftoppm", "-f", page, "-l", page, "-cropbox", "-scale-to", strconv.Itoa(pdfSide))
	if err != nil {
		return nil, err
	}
	picture, err := decodeOpaque(pixmap)
	if err != nil {
		return nil, damaged("PDF", err)
	}
	return picture, nil
}

// poppler runs one of poppler's tools with the document on its standard input.
func poppler(ctx context.Context, data []byte, tool string, args ...string) ([]byte, error) {
	limited, cancel := context.WithTimeout(ctx, pdfTimeout)
	defer cancel()
	command := exec.CommandContext(limited, tool, append(args, "-")...)
	command.Stdin = bytes.NewReader(data)
	output, err := command.Output()
	var exit *exec.ExitError
	switch {
	case err == nil:
		return output, nil
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case limited.Err() != nil:
		return nil, fmt.Errorf("%w: a PDF page took more than %v to draw", ErrTooLarge, pdfTimeout)
	case !errors.As(err, &exit):
		return nil, fmt.Errorf("reading PDF needs the poppler-utils package: %w", err)
	case bytes.Contains(exit.Stderr, []byte("Incorrect password")):
		return nil, errors.New("the PDF is locked: save a copy with no password")
	}
	complaint, _, _ := strings.Cut(string(exit.Stderr), "\n")
	return nil, damaged("PDF", fmt.Errorf("%s says %q", tool, complaint))
}
