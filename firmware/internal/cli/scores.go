package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"vachak/pipeline/train"
)

const (
	widestMatrix     = 64 // classes; more would not fit any terminal
	confusionsListed = 12 // pairs of classes, the commonest first; the JSON has them all
)

// glyphScores gives the scores, overall and for each class, and the confusion matrix.
func glyphScores(r *train.Report) string {
	var out strings.Builder
	fmt.Fprintf(&out, "glyphs %d  accuracy %.2f%%  precision %.2f%%  recall %.2f%%  F1 %.2f%%\n",
		r.Glyphs, 100*r.Accuracy, 100*r.Precision, 100*r.Recall, 100*r.F1)
	fmt.Fprintf(&out, "unreadable %d  sure %.2f%%, of which right %.2f%%  calibration error %.2f%%\n",
		r.Unreadable, 100*r.SureShare, 100*r.SureAccuracy, 100*r.CalibrationError)

	// Terminals disagree on the width of Indic letters, so they come last on a line, and columns go by number.
	labels := columns(r)
	out.WriteString("\n  #  glyphs  precision  recall      F1  class\n")
	for i, class := range r.Classes {
		fmt.Fprintf(&out, "%3d  %6d  %9.2f  %6.2f  %6.2f  %s\n", i, class.Glyphs, 100*class.Precision, 100*class.Recall, 100*class.F1, shown(class.Text))
	}
	for i := len(r.Classes); i < len(labels); i++ {
		fmt.Fprintf(&out, "%3d  %6d  %25s  %s\n", i, 0, "", shown(labels[i]))
	}
	if len(labels) <= widestMatrix {
		out.WriteString("\nConfusion matrix: a row for each label, a column for each reading, by #\n" + matrix(r, labels))
	}
	if mistakes := confusions(r); mistakes != "" {
		out.WriteString("\nCommonest mistakes: " + mistakes + "\n")
	}
	return strings.TrimSuffix(out.String(), "\n")
}

// textScores gives the scores of whole pictures.
func textScores(r *train.TextReport) string {
	return fmt.Sprintf("images %d, of which gave no text %d\ncharacters %d  error %.2f%%\nwords %d  error %.2f%%  sure %.2f%%, of which wrong %.2f%%",
		r.Images, r.Unread, r.Characters, 100*r.CharacterError, r.Words, 100*r.WordError, 100*r.SureShare, 100*r.SureError)
}

func shown(text string) string { return cmp.Or(text, "blank") }

// columns returns the labelled classes, then whatever else was read.
func columns(r *train.Report) []string {
	var labels, others []string
	for _, class := range r.Classes {
		labels = append(labels, class.Text)
	}
	for _, class := range r.Classes {
		for read := range class.ReadAs {
			if !slices.Contains(labels, read) {
				others = append(others, read)
			}
		}
	}
	slices.Sort(others)
	return append(labels, slices.Compact(others)...)
}

func matrix(r *train.Report, labels []string) string {
	width := 3
	for _, class := range r.Classes {
		width = max(width, len(fmt.Sprint(class.Glyphs))+1)
	}
	var out strings.Builder
	out.WriteString("   ")
	for i := range labels {
		fmt.Fprintf(&out, "%*d", width, i)
	}
	for i, class := range r.Classes {
		fmt.Fprintf(&out, "\n%3d", i)
		for _, read := range labels {
			cell := "."
			if count := class.ReadAs[read]; count > 0 {
				cell = fmt.Sprint(count)
			}
			fmt.Fprintf(&out, "%*s", width, cell)
		}
		out.WriteString("  " + shown(class.Text))
	}
	return out.String() + "\n"
}

func confusions(r *train.Report) string {
	type mistake struct {
		words string
		count int
	}
	var mistakes []mistake
	for _, class := range r.Classes {
		for read, count := range class.ReadAs {
			if read != class.Text {
				mistakes = append(mistakes, mistake{shown(class.Text) + " as " + shown(read), count})
			}
		}
	}
	slices.SortFunc(mistakes, func(a, b mistake) int { return cmp.Or(b.count-a.count, cmp.Compare(a.words, b.words)) })
	var listed []string
	for _, m := range mistakes[:min(len(mistakes), confusionsListed)] {
		listed = append(listed, fmt.Sprintf("%s (%d)", m.words, m.count))
	}
	return strings.Join(listed, ", ")
}
