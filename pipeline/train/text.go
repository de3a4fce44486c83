package train

import (
	"context"

	"vachak/pipeline/train/internal/transcript"
)

// TextReport is how whole pictures were read. Errors are edits for each labelled item, and may pass 1.
type TextReport struct {
	Images         int     `json:"images"`
	Unread         int     `json:"unread"`     // images that gave no text, and count as all wrong
	Characters     int     `json:"characters"` // labelled letters, signs and digits
	CharacterError float64 `json:"character_error"`
	Words          int     `json:"words"`
	WordError      float64 `json:"word_error"`
	SureShare      float64 `json:"sure_share"` // of the words read, those with at least pipeline.Sure
	SureError      float64 `json:"sure_error"` // the share of those that are wrong
}

// EvaluateText reads, by pipeline.Read, the pictures that a folder's labels.tsv gives in a language.
// Progress, if not nil, is called after each.
func EvaluateText(ctx context.Context, folder, lang string, progress func(done, total int)) (*TextReport, error) {
	labels, err := transcript.Load(folder, lang, nil)
	if err != nil {
		return nil, err
	}
	var all transcript.Tally
	for i, label := range labels {
		picture, err := label.Picture(ctx)
		if err != nil {
			return nil, err
		}
		tally, _, _ := label.Read(ctx, picture) // a picture that gives no text is in the tally
		if all.Add(tally); progress != nil {
			progress(i+1, len(labels))
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return &TextReport{all.Images, all.Unread, all.Characters, all.CharacterError(), all.Words, all.WordError(), all.SureShare(), all.SureError()}, nil
}
