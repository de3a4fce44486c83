package main

import (
	"bytes"
	"context"
	"encoding/base64"
	"html/template"
	"image"
	"image/png"
	"os"
	"path/filepath"

	"github.com/chromedp/chromedp"
)

const figureWidth = 900 // pixels

// panel is a picture or some text, over a caption.
type panel struct {
	Picture image.Image
	Text    string
	Caption string
}

// Wide reports whether the panel is a strip, which needs a row to itself.
func (p panel) Wide() bool {
	return p.Picture != nil && p.Picture.Bounds().Dx() > 4*p.Picture.Bounds().Dy()
}

var figurePage = template.Must(template.New("").Funcs(template.FuncMap{"embed": embed}).Parse(`<!doctype html>
<meta charset="utf-8">
<style>
body { margin: 12px; display: grid; grid-template-columns: repeat({{.Columns}}, 1fr); gap: 12px; font: 15px "Noto Sans"; color: #222 }
figure { margin: 0; min-width: 0 }
img, p { display: block; box-sizing: border-box; margin: 0 0 4px; width: 100%; height: {{.Height}}px; border: 1px solid #bbb; background: #f4f4f4 }
img { object-fit: contain }
.wide { grid-column: 1 / -1; img { height: auto } }
p { align-content: center; padding: 0 50px; white-space: pre; font: 36px/1.6 "Noto Sans Gujarati" }
</style>
{{range .Panels}}<figure {{if .Wide}}class="wide"{{end}}>{{with .Picture}}<img src="{{embed .}}">{{else}}<p>{{.Text}}</p>{{end}}{{.Caption}}</figure>{{end}}`))

func embed(picture image.Image) (template.URL, error) {
	var file bytes.Buffer
	err := png.Encode(&file, picture)
	return template.URL("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes())), err
}

// figure saves panels as one picture, in rows of some columns. Each is height pixels tall.
func (s studio) figure(ctx context.Context, name string, columns, height int, panels ...panel) error {
	var page bytes.Buffer
	if err := figurePage.Execute(&page, map[string]any{"Columns": columns, "Height": height, "Panels": panels}); err != nil {
		return err
	}
	path := filepath.Join(s.scratch, name+".html")
	if err := os.WriteFile(path, page.Bytes(), 0o644); err != nil {
		return err
	}
	if err := chromedp.Do(ctx, chromedp.EmulateViewport(figureWidth, int64(height)), chromedp.Navigate("file://"+path)); err != nil {
		return err
	}
	return s.screenshot(ctx, name)
}
