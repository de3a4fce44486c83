package readout

import (
	"errors"

	"vachak/pipeline"
	"vachak/speech"
)

// Prompts pairs errors with what is said of them.
type Prompts map[error]speech.Prompt

// PageProblems are the reasons that the pipeline gives for a picture with no text.
var PageProblems = Prompts{
	pipeline.ErrNoPage: speech.NoPage, pipeline.ErrNoWriting: speech.NoWriting,
	pipeline.ErrTooDark: speech.TooDark, pipeline.ErrBlurred: speech.Blurred,
}

// For returns the prompt for a problem, or otherwise if it has none.
func (p Prompts) For(problem error, otherwise speech.Prompt) speech.Prompt {
	for known, prompt := range p {
		if errors.Is(problem, known) {
			return prompt
		}
	}
	return otherwise
}
