package web

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"
	"mime"
	"net/http"
	"strconv"
)

const (
	mostJSON   = 64 << 10 // bytes: ample for the largest form
	mostUpload = 32 << 20 // bytes: ample for a phone's photo
)

// refusal is an error that the clerk can mend.
type refusal struct {
	status int
	advice string
}

func (r refusal) Error() string { return r.advice }

func badInput(format string, values ...any) error {
	return refusal{http.StatusBadRequest, fmt.Sprintf(format, values...)}
}

func refuse(w http.ResponseWriter, status int, advice string) {
	w.Header().Del("Content-Disposition")
	sendJSON(w, status, map[string]string{"error": advice})
}

func sendJSON(w http.ResponseWriter, status int, answer any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(answer) // it fails only if the browser has gone
}

func sendJPEG(w http.ResponseWriter, data []byte) error {
	w.Header().Set("Content-Type", "image/jpeg")
	_, err := w.Write(data)
	return err
}

func asDownload(w http.ResponseWriter, name, contentType string) {
	w.Header().Set("Content-Type", contentType)
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": name}))
}

func encodeJPEG(picture image.Image, quality int) ([]byte, error) {
	var data bytes.Buffer
	err := jpeg.Encode(&data, picture, &jpeg.Options{Quality: quality})
	return data.Bytes(), err
}

func readJSON(r *http.Request, into any) error {
	return unreadable(json.NewDecoder(r.Body).Decode(into))
}

// readFile returns an uploaded file, or nil if there is none by that name.
func readFile(r *http.Request, name string) ([]byte, error) {
	if err := r.ParseMultipartForm(mostUpload); err != nil {
		return nil, unreadable(err)
	}
	file, _, err := r.FormFile(name)
	if errors.Is(err, http.ErrMissingFile) {
		return nil, nil
	} else if err != nil {
		return nil, unreadable(err)
	}
	defer file.Close()
	return io.ReadAll(file)
}

func unreadable(err error) error {
	if tooLarge, ok := errors.AsType[*http.MaxBytesError](err); ok {
		return overLimit(tooLarge.Limit)
	} else if err != nil {
		return badInput("The request could not be read (%v). Reload the page and try again.", err)
	}
	return nil
}

func overLimit(limit int64) error {
	size := fmt.Sprintf("%d kB", limit>>10)
	if limit >= 1<<20 {
		size = fmt.Sprintf("%d MB", limit>>20)
	}
	return refusal{http.StatusRequestEntityTooLarge, "That is too large. Send at most " + size + "."}
}

// numberIn returns a number from the query, or 0 if it is not there.
func numberIn(r *http.Request, key string) (int64, error) {
	text := r.URL.Query().Get(key)
	number, err := strconv.ParseInt(text, 10, 64)
	if text != "" && (err != nil || number < 0) {
		return 0, badInput("%s must be a whole number, not %.20q.", key, text)
	}
	return number, nil
}
