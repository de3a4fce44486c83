package guide

import (
	"slices"

	"vachak/firmware/internal/readout"
	"vachak/firmware/internal/settings"
	"vachak/pipeline"
	"vachak/speech"
)

// moves are the cures for writing that is clipped at each of settings.Sides.
var moves = [...]speech.Prompt{speech.MoveNearer, speech.MoveLeft, speech.MoveAway, speech.MoveRight}

// Advice turns the picture's edges into directions from the listener's seat, one at a time.
// The top of the picture lies at the side of the desk that cameraTop names, one of settings.Sides.
func Advice(framing pipeline.Framing, cameraTop string) speech.Prompt {
	if framing.Problem != nil {
		return readout.PageProblems.For(framing.Problem, speech.NoPage)
	}
	const far, right, near, left = 0, 1, 2, 3
	var clipped [4]bool
	for edge, isClipped := range [...]bool{framing.Top, framing.Right, framing.Bottom, framing.Left} {
		clipped[(edge+max(0, slices.Index(settings.Sides, cameraTop)))%len(clipped)] = isClipped
	}
	if clipped[far] && clipped[near] || clipped[left] && clipped[right] {
		return speech.TooLarge
	}
	for _, side := range [...]int{far, near, left, right} {
		if clipped[side] {
			return moves[side]
		}
	}
	return speech.InView
}

// IsClipped reports whether some advice means that writing may be out of view.
func IsClipped(advice speech.Prompt) bool { return isMove(advice) || advice == speech.TooLarge }

func isMove(advice speech.Prompt) bool { return slices.Contains(moves[:], advice) }
