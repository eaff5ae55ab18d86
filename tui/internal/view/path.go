package view

import (
	"os"
	"path/filepath"
	"strings"
)

// TypedPath does what a shell would have: it drops the quotes of a pasted or
// dragged name, and expands a leading tilde.
func TypedPath(text string) string {
	text = strings.TrimSpace(text)
	if len(text) >= 2 && text[0] == text[len(text)-1] && (text[0] == '"' || text[0] == '\'') {
		text = text[1 : len(text)-1]
	}
	if rest, found := strings.CutPrefix(text, "~/"); found {
		if home, err := os.UserHomeDir(); err == nil {
			return home + string(filepath.Separator) + rest
		}
	}
	return text
}

// CompletePath lists the files and folders that begin as typed.
func CompletePath(typed string) (paths []string) {
	dir, start := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Join(TypedPath(dir), ".")) // an unreadable folder offers nothing
	for _, entry := range entries {
		name := entry.Name()
		if !strings.HasPrefix(name, start) || start == "" && name[0] == '.' {
			continue
		}
		if entry.IsDir() {
			name += string(filepath.Separator)
		}
		paths = append(paths, dir+name)
	}
	return paths
}
