package web

import (
	"embed"
	"encoding/json"
	"io/fs"
	"net/http"
)

//go:embed assets
var assets embed.FS

func routes(Parts, bool) http.Handler {
	files, _ := fs.Sub(assets, "assets")
	return http.FileServerFS(files)
}

func refuse(w http.ResponseWriter, status int, advice string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"error": advice})
}
