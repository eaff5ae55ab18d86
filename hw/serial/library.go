package serial

import (
	"embed"
	"io/fs"
)

//go:embed c
var library embed.FS

// Library returns the device's side in C, laid out as an Arduino library.
func Library() fs.FS {
	files, _ := fs.Sub(library, "c") // fails only for an invalid name
	return files
}
