// Package web is the review page: the station's lights and buttons, the queue of sheets to check, the results, and the form editor.
package web

import (
	"context"
	"errors"
	"fmt"
	"image"
	"log"
	"net"
	"net/http"
	"time"

	"vachak/firmware/internal/exam"
	"vachak/firmware/internal/exam/learning"
	"vachak/firmware/internal/panel"
)

const (
	headerTimeout = 10 * time.Second // so that a silent client cannot hold a connection
	bodyTimeout   = 2 * time.Minute  // a photo over poor Wi-Fi
	answerTimeout = 5 * time.Minute  // a large workbook on a Pi
	idleTimeout   = time.Minute      // after which a browser that has gone loses its connection
	stopGrace     = 2 * time.Second  // for answers under way, when the station stops
	mostHeader    = 32 << 10         // bytes; a browser sends a small part of this
)

// Config says who can reach the page.
type Config struct {
	Listen string // host:port
	PIN    string // needed unless Listen is a loopback address
}

// Station is the running station. Its methods are called from many goroutines.
type Station interface {
	Snapshot() Snapshot
	Frame() image.Image // what the camera sees now, or nil
	View() image.Image  // the same, small enough to be asked for often
	Press(ctx context.Context, button panel.Button, long bool) error

	// UseExam puts the station in marks mode, with scans going into this exam.
	UseExam(ctx context.Context, e *exam.Exam) error
}

// Snapshot is what a person at the station would see and hear.
type Snapshot struct {
	Lights panel.Lights
	Words  string // the last that were spoken
	Focus  string // what Back and Next act on, outside marks mode
	Exam   string // that scans go into; empty outside marks mode
}

// Parts are what the page shows.
type Parts struct {
	Station Station
	Exams   *exam.Store
	Forms   string // the folder for the forms that the editor saves
	Log     *log.Logger
	Learner *learning.Learner
}

// Serve serves the page until ctx ends. It returns at once if it cannot listen.
func Serve(ctx context.Context, config Config, parts Parts) error {
	handler, err := newHandler(config, parts)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp", config.Listen)
	if err != nil {
		return fmt.Errorf("web.listen: %w", err)
	}
	server := &http.Server{
		Handler: handler, ErrorLog: parts.Log, MaxHeaderBytes: mostHeader,
		ReadHeaderTimeout: headerTimeout, ReadTimeout: bodyTimeout, WriteTimeout: answerTimeout, IdleTimeout: idleTimeout,
	}
	parts.Log.Printf("the review page is at http://%s", listener.Addr())
	ended := make(chan error, 1)
	go func() { ended <- server.Serve(listener) }()
	select {
	case err := <-ended:
		return fmt.Errorf("review page: %w", err)
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), stopGrace)
	defer cancel()
	if err := server.Shutdown(grace); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	return server.Close()
}

// newHandler wraps the routes in the checks that every request must pass.
func newHandler(config Config, parts Parts) (http.Handler, error) {
	host, _, err := net.SplitHostPort(config.Listen)
	if err != nil {
		return nil, fmt.Errorf("web.listen: %w", err)
	}
	if !isLoopback(host) && config.PIN == "" {
		return nil, fmt.Errorf("web.pin: set one, since others on the network can reach %s", config.Listen)
	}
	handler := routes(parts, config.PIN != "")
	if config.PIN != "" {
		handler = newGate(config.PIN).before(handler)
	}
	return guard(host, handler), nil
}
