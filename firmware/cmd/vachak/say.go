package main

import (
	"context"

	"vachak/firmware/internal/cli"
	"vachak/speech"
)

type sayCommand struct {
	Lang         string   `required:"" enum:"gu,ne,hi,en" help:"gu, ne, hi or en."`
	Words        bool     `help:"Print what the voice would be given, and play nothing."`
	WAV          string   `placeholder:"FILE" help:"Write the speech to a WAV file, and play nothing."`
	DigitByDigit bool     `help:"Say 45 as \"four five\"."`
	Text         []string `arg:"" help:"What to say. Put -- before a text that starts with a dash."`
}

func (c *sayCommand) Run(ctx context.Context, std cli.Streams) error {
	saying := cli.Saying{Wording: speech.Wording{Lang: c.Lang, DigitByDigit: c.DigitByDigit}, PrintWords: c.Words, WAVFile: c.WAV}
	return saying.Say(ctx, std, c.Text)
}
